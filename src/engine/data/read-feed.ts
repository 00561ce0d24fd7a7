import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { messageOf, StrategyError } from '../../../language/errors';
import { isRecord } from '../../../language/json';
import { isoTime, type Feed } from '../series';
import { DAY } from '../time/clock';
import { zoneNamed } from '../time/zones';
import { hasTimeOfDay, parseStamp, unorderedParts } from './dates';
import { decodeFeed, textOfHtml, withoutEntities } from './feed-text';
import { parseDataJson } from './json-tables';

/** An item's texts by lower-case key or tag name. Titles and summaries are free of markup. */
type Fields = Map<string, string>;

const TIME_KEYS = [
  'pubdate',
  'published',
  'date_published',
  'publishedat',
  'published_at',
  'published_utc',
  'published_on',
  'publisheddate',
  'published_date',
  'publish_date',
  'providerpublishtime',
  'issued',
  'time_published',
  'dc:date',
  'time',
  'date',
  'datetime',
  'timestamp',
  'created_at',
  'created',
  'updated',
  'modified',
  'date_modified',
];
const TITLE_KEYS = ['title', 'headline', 'text', 'content_text'];
const SUMMARY_KEYS = ['description', 'summary', 'content_text', 'content', 'content_html', 'content:encoded'];
/** Fewer than a year, a month and a day. */
const MONTH_ONLY = /^\D*\d{1,4}\D*$|^\d{1,4}\D\d{1,4}\D?$/;
const LINK_KEYS = ['link', 'url', 'article_url'];

function invalid(cause: string): StrategyError {
  return new StrategyError('invalid-feed', `This is not an RSS, Atom or JSON feed: ${cause}`);
}

function fieldText(key: string, text: string, type: string | undefined): string {
  if (!TITLE_KEYS.includes(key) && !SUMMARY_KEYS.includes(key)) return text.trim();
  if (type === 'text' || key === 'content_text') return text.replace(/\s+/g, ' ').trim();
  return type === undefined && TITLE_KEYS.includes(key) ? withoutEntities(text) : textOfHtml(text);
}

function xmlFields({ name, children }: XmlElement): Fields {
  const fields: Fields = new Map();
  for (const child of children.filter((node) => node instanceof XmlElement)) {
    const key = child.name.toLowerCase();
    const { href, rel = 'alternate', type } = child.attributes;
    if (fields.has(key) || (key === 'link' && rel !== 'alternate')) continue;
    // Atom says what its texts are, and XHTML has lost its tags by now. RSS leaves it open.
    const isPlain = type === 'xhtml' || type === 'text/plain' || (name === 'entry' && !type);
    fields.set(key, href ?? fieldText(key, child.text, isPlain ? 'text' : type));
  }
  return fields;
}

function xmlItems(text: string): Fields[] {
  const itemsIn = (element: XmlElement, depth: number): Fields[] => {
    const children = element.children.filter((child) => child instanceof XmlElement);
    if (element.name !== 'item' && element.name !== 'entry')
      return depth < 3 ? children.flatMap((child) => itemsIn(child, depth + 1)) : [];
    return [xmlFields(element)];
  };
  let root: XmlElement;
  try {
    root = parseXml(text.trimStart(), {
      ignoreUndefinedEntities: true,
      resolveUndefinedEntity: withoutEntities,
    }).root!;
  } catch (error) {
    throw invalid(messageOf(error).split('\n')[0]);
  }
  if (!/^(rss|feed|rdf:RDF)$/.test(root.name)) throw invalid(`it starts with <${root.name}>.`);
  return itemsIn(root, 0);
}

function jsonItems(text: string): Fields[] {
  const data = parseDataJson(text);
  const items = isRecord(data)
    ? ['items', 'articles', 'feed', 'entries', 'results', 'data', 'Data', 'news']
        .map((key) => data[key])
        .find(Array.isArray)
    : data;
  if (!Array.isArray(items)) throw invalid('it has no list of items.');
  const textsOf = (item: unknown): [string, unknown][] =>
    Object.entries(isRecord(item) ? item : {}).filter(([, value]) => typeof value !== 'object');
  return items.map(
    (item) =>
      new Map(
        textsOf(item).map(([key, value]) => [
          key.toLowerCase(),
          fieldText(key.toLowerCase(), String(value), undefined),
        ]),
      ),
  );
}

/** Reads RSS, Atom or JSON. An item without an unambiguous time is skipped, as it cannot be placed among the bars. */
export function readFeed(source: string | Uint8Array): { feed: Feed; skipped: number; notes: string[] } {
  const { text, warning } = decodeFeed(source);
  const listed = /^\s*</.test(text) ? xmlItems(text) : jsonItems(text);
  const dated = listed.flatMap((fields) => {
    const first = (keys: string[]): string => keys.map((key) => fields.get(key)).find(Boolean) ?? '';
    const stamp = first(TIME_KEYS);
    const { local, offset = 0, zone } = parseStamp(stamp, 'ymd');
    const moment = zone ? zoneNamed(zone).fromLocal(local) : local - offset;
    const time = isoTime(moment);
    if (!time || unorderedParts(stamp) || MONTH_ONLY.test(stamp)) return [];
    const item = { title: first(TITLE_KEYS), summary: first(SUMMARY_KEYS), link: first(LINK_KEYS), time };
    return [{ at: hasTimeOfDay(stamp) ? moment : moment + DAY, item }];
  });
  if (listed.length && !dated.length) throw invalid('no item has a time such as 2025-03-10T09:30:00Z.');
  dated.sort((a, b) => a.at - b.at);
  return {
    feed: { items: dated.map(({ item }) => item), times: Float64Array.from(dated, ({ at }) => at) },
    skipped: listed.length - dated.length,
    notes: warning ? [warning] : [],
  };
}
