import { countUpTo } from '../bars';
import type { Frame } from '../frame';
import { feedIn } from '../market';
import { deriveEach, deriveValues, type Feed, type FeedSeries } from '../series';
import { DAY } from '../time/clock';
import type { Zone } from '../time/zones';
import { define, type BuiltIn, type Section } from './define';
import { factor, feed, fixedText } from './params';

const feeds = (returns: string): Section => ({ category: 'Feeds', returns });

const TOPICS = {
  World: 'WORLD',
  Tech: 'TECHNOLOGY',
  Entertainment: 'ENTERTAINMENT',
  Business: 'BUSINESS',
  Sports: 'SPORTS',
  Science: 'SCIENCE',
  Health: 'HEALTH',
};

/** The moment from which each bar sees the news. A date stands for the start of that day in its market. */
function momentsOf({ clock, now }: Frame): Float64Array {
  const { starts } = clock.extents();
  return now.data.map((time, bar) => Math.max(time, starts[bar]));
}

/** An item with a date and no time exists once that day is over where the traded market is. */
function inZone(loaded: Feed, zone: Zone): Feed {
  const times = loaded.times.map((time, index) =>
    time === Date.parse(loaded.items[index].time) + DAY ? zone.fromLocal(time) : time,
  );
  const order = Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
  return {
    items: order.map((index) => loaded.items[index]),
    times: Float64Array.from(order, (index) => times[index]),
  };
}

/** An item exists from its own time on. */
function named(name: string, frame: Frame): FeedSeries {
  const loaded = inZone(feedIn(frame.run.market, name), frame.clock.calendar.zone);
  const moments = momentsOf(frame);
  const counts = deriveEach([frame.now], 0, (bar) => countUpTo(loaded.times, moments[bar]));
  return { ...counts, kind: 'feed', feed: loaded };
}

function mentioning(series: FeedSeries, keyword: string): FeedSeries {
  const { items, times } = series.feed;
  const wanted = keyword.toLowerCase();
  const kept = items.flatMap(({ title, summary }, index) =>
    `${title}\n${summary}`.toLowerCase().includes(wanted) ? [index] : [],
  );
  const places = Float64Array.from(kept);
  const filtered = { items: kept.map((index) => items[index]), times: places.map((index) => times[index]) };
  // Adding the product keeps a missing count missing.
  const counts = deriveEach(
    [series],
    0,
    (bar) => countUpTo(places, series.data[bar] - 1) + 0 * series.data[bar],
  );
  return { ...counts, kind: 'feed', feed: filtered };
}

export const FEEDS: BuiltIn[] = [
  define(
    feeds('feed'),
    'gnews_topic',
    {
      title: 'Google News',
      subtitle:
        "Headlines on one topic, from a feed file that you load under the topic's name, such as TECHNOLOGY.",
      template: '<<News>> GNews {{Topic}}',
    },
    { Topic: fixedText('A topic of Google News.', { type: 'dropdown', options: TOPICS }) },
    ({ Topic }, frame) => named(Topic, frame),
  ),
  define(
    feeds('feed'),
    'feed',
    {
      title: 'Named feed',
      subtitle: 'The items so far of an RSS, Atom or JSON file that you load.',
      template: '<<News>> feed {{Name}}',
    },
    { Name: fixedText('The name that the file was loaded under.', { constraints: ['not empty'] }) },
    ({ Name }, frame) => named(Name, frame),
  ),
  define(
    feeds('number'),
    'feed_count',
    {
      title: 'Count items',
      subtitle: 'How many items appeared in the last days.',
      template: 'items of {{Feed}} in the last {{Days}} days',
    },
    { Feed: feed(), Days: factor(7, 'How many days to look back.') },
    ({ Feed, Days }, frame) => {
      const moments = momentsOf(frame);
      return deriveEach([Feed], 0, (bar) =>
        Math.max(0, Feed.data[bar] - countUpTo(Feed.feed.times, moments[bar] - Days * DAY)),
      );
    },
  ),
  define(
    feeds('feed'),
    'feed_filter',
    {
      title: 'Filter by keyword',
      subtitle: 'The items whose headline or summary holds some text, in any letter case.',
      template: '{{Feed}} mentioning {{Keyword}}',
    },
    { Feed: feed(), Keyword: fixedText('The text to look for.', { constraints: ['not empty'] }) },
    ({ Feed, Keyword }) => mentioning(Feed, Keyword),
  ),
  define(
    feeds('string'),
    'latest_headline',
    {
      title: 'Latest headline',
      subtitle: 'The headline of the newest item so far.',
      template: 'latest headline of {{Feed}}',
    },
    { Feed: feed() },
    ({ Feed }) => deriveValues([Feed], 0, (bar) => Feed.feed.items[Feed.data[bar] - 1]?.title ?? null),
  ),
];
