import { ifValid } from '../../../language/errors';
import { own } from '../../../language/json';
import { HOUR, offsetOf } from '../time/clock';
import { nameOfOffset, zoneNamed } from '../time/zones';

const OFFSETS: Record<string, number> = {
  z: 0,
  ut: 0,
  utc: 0,
  gmt: 0,
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
  bst: 1,
  cet: 1,
  cest: 2,
  mez: 1,
  mesz: 2,
  eet: 2,
  eest: 3,
  msk: 3,
  мск: 3,
  ist: 5.5,
  wib: 7,
  wita: 8,
  hkt: 8,
  sgt: 8,
  jst: 9,
  kst: 9,
  aest: 10,
  aedt: 11,
  nzst: 12,
  nzdt: 13,
};

const ZONES: Record<string, string> = {
  et: 'America/New_York',
  ct: 'America/Chicago',
  pt: 'America/Los_Angeles',
};

/** Markets whose clocks change, to tell which one a file's offsets belong to. */
const CHANGING_ZONES = [
  'America/New_York',
  'America/Chicago',
  'America/Denver',
  'America/Los_Angeles',
  'Europe/London',
  'Europe/Berlin',
  'Europe/Athens',
  'Asia/Jerusalem',
  'Australia/Sydney',
  'Pacific/Auckland',
  'America/Sao_Paulo',
  'America/Santiago',
];

const SAMPLED_TIMES = 2000;

/** A zone as files write it: an offset in milliseconds, or a zone whose offset depends on the date. */
export function readZoneName(text: string): { offset?: number; zone?: string } | undefined {
  const name = text.trim().toLowerCase();
  if (Object.hasOwn(OFFSETS, name)) return { offset: OFFSETS[name] * HOUR };
  if (/^(z|ut|utc|gmt)?\s*[-+]\d\d?(:?\d\d)?$/.test(name)) return { offset: offsetOf(name) };
  const zone = own(ZONES, name) ?? text.trim();
  return zone.includes('/') && ifValid(() => zoneNamed(zone)) ? { zone } : undefined;
}

/** The zone that a header such as `Time (ET)` or `Gmt time` names. */
export function zoneInHeader(header: string = ''): string | undefined {
  const [, written = ''] =
    /[([]([^)\]]+)[)\]]/.exec(header) ?? /(?:^|[\s_])(utc|gmt|et)(?:$|[\s_])/i.exec(header) ?? [];
  const { offset, zone } = readZoneName(written) ?? {};
  // People write EST over a whole year of New York's times.
  if (/^e[sd]t$/i.test(written)) return ZONES.et;
  if (/^ces?t$/i.test(written)) return 'Europe/Berlin';
  return offset === undefined ? zone : nameOfOffset(offset);
}

/** The zone in which these moments have these offsets. NaN is an offset that was not given. */
export function zoneOfOffsets(times: Float64Array, offsets: Float64Array): string | undefined {
  const step = Math.ceil(times.length / SAMPLED_TIMES);
  const sample: number[] = [];
  for (let row = 0; row < times.length; row += step) if (!Number.isNaN(offsets[row])) sample.push(row);
  const distinct = [...new Set(sample.map((row) => offsets[row]))];
  if (distinct.length < 2) return distinct[0] ? nameOfOffset(distinct[0]) : undefined;
  const fits = (name: string): boolean =>
    sample.every((row) => zoneNamed(name).toLocal(times[row]) - times[row] === offsets[row]);
  return CHANGING_ZONES.find(fits) ?? nameOfOffset(Math.max(...distinct));
}
