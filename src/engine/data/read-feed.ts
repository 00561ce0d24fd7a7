import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { decodeText } from '../../../language/decode-text';
import { messageOf, StrategyError } from '../../../language/errors';
import { isRecord } from '../../../language/json';
import { parseJsonText } from '../../../language/json-text';
import { isoTime, type Feed } from '../series';
import { parseStamp, unorderedParts } from './dates';

/** An item's texts by lower-case key or tag name. */
type Fields = Map<string, string>;

const TIME_KEYS = [
  'pubdate',
  'published',
  'date_published',
  'publishedat',
  'published_at',
  'time_published',
  'dc:date',
  'time',
  'date',
  'datetime',
  'timestamp',
  'updated',
  'date_modified',
];
const TITLE_KEYS = ['title', 'headline', 'text', 'content_text'];
const SUMMARY_KEYS = ['description', 'summary', 'content_text', 'content', 'content_html'];

function invalid(cause: string): StrategyError {
  return new StrategyError('invalid-feed', `This is not an RSS, Atom or JSON feed: ${cause}`);
}

function xmlItems(text: string): Fields[] {
  const itemsIn = (element: XmlElement, depth: number): Fields[] => {
    const children = element.children.filter((child) => child instanceof XmlElement);
    if (element.name !== 'item' && element.name !== 'entry')
      return depth < 3 ? children.flatMap((child) => itemsIn(child, depth + 1)) : [];
    return [
      new Map(
        children.reverse().map((child) => [child.name.toLowerCase(), child.attributes.href ?? child.text]),
      ),
    ];
  };
  let root: XmlElement;
  try {
    root = parseXml(text.trimStart(), { ignoreUndefinedEntities: true }).root!;
  } catch (error) {
    throw invalid(messageOf(error).split('\n')[0]);
  }
  if (!/^(rss|feed|rdf:RDF)$/.test(root.name)) throw invalid(`it starts with <${root.name}>.`);
  return itemsIn(root, 0);
}

function jsonItems(text: string): Fields[] {
  const data = parseJsonText(text);
  const items = isRecord(data)
    ? ['items', 'articles', 'feed', 'entries', 'results', 'data'].map((key) => data[key]).find(Array.isArray)
    : data;
  if (!Array.isArray(items)) throw invalid('it has no list of items.');
  const textsOf = (item: unknown): [string, unknown][] =>
    Object.entries(isRecord(item) ? item : {}).filter(([, value]) => typeof value !== 'object');
  return items.map(
    (item) => new Map(textsOf(item).map(([key, value]) => [key.toLowerCase(), String(value)])),
  );
}

/** Reads RSS, Atom or JSON. An item without an unambiguous time is skipped, as it cannot be placed among the bars. */
export function readFeed(source: string | Uint8Array): { feed: Feed; skipped: number; notes: string[] } {
  const { text, warning } = decodeText(source);
  const listed = /^\s*</.test(text) ? xmlItems(text) : jsonItems(text);
  const dated = listed.flatMap((fields) => {
    const first = (keys: string[]): string => keys.map((key) => fields.get(key)?.trim()).find(Boolean) ?? '';
    const { local, offset = 0 } = parseStamp(first(TIME_KEYS), 'ymd');
    const time = isoTime(local - offset);
    if (!time || unorderedParts(first(TIME_KEYS))) return [];
    // Markup in a summary would make a keyword match link addresses.
    const summary = first(SUMMARY_KEYS)
      .replace(/<[^<>]*>|&nbsp;/g, ' ')
      .replace(/\s+/g, ' ')
      .trim();
    return [
      { at: local - offset, item: { title: first(TITLE_KEYS), summary, link: first(['link', 'url']), time } },
    ];
  });
  if (listed.length && !dated.length) throw invalid('no item has a time such as 2025-03-10T09:30:00Z.');
  dated.sort((a, b) => a.at - b.at);
  return {
    feed: { items: dated.map(({ item }) => item), times: Float64Array.from(dated, ({ at }) => at) },
    skipped: listed.length - dated.length,
    notes: warning ? [warning] : [],
  };
}
