/** What a column can be. `symbol` and `series` tell apart the rows of a file that holds several instruments. */
export const ROLES = [
  'date',
  'time',
  'unix',
  'open',
  'high',
  'low',
  'close',
  'volume',
  'tickVolume',
  'symbol',
  'series',
] as const;
export type Role = (typeof ROLES)[number];

// Best first. "Prev. close" and "adj close" are in no list, so they can never be taken for the close.
const NAMES: Record<Role, string> = {
  date: 'date datetime dateandtime tradedate tradingdate traddt dtyyyymmdd opentime timeopen timeperiodstart starttime observationdate gmttime localtime datum data fecha day timestamp t',
  time: 'time zeit uhrzeit czas hora heure',
  unix: 'unix unixtimestamp unixtime epoch timestamp',
  open: 'open openprice openingprice opening priceopen opnpric eroffnung eroffn eroffnungskurs erster otwarcie apertura abertura ouverture ouv o',
  high: 'high highprice pricehigh hghpric hoch tageshoch najwyzszy maximo maxima massimo plushaut haut max h',
  low: 'low lowprice pricelow lwpric tief tagestief najnizszy minimo minima plusbas bas min l',
  close:
    'close closelast closeprice closingprice closing priceclose clspric schluss schlusskurs zamkniecie cierre fechamento chiusura cloture zuletzt ostatnio ultimo dernier c last lastprice ltp price kurs nav rate',
  volume:
    'volume vol realvolume totaltradedquantity tottrdqty ttltrdqnty ttltradgvol sharestraded noofshares volumetraded volumen volumi wolumen stucke v',
  tickVolume: 'tickvol tickvolume',
  symbol: 'symbol ticker tckrsymb',
  series: 'series sctysrs',
};

/** A header without case, accents, numbering, units or punctuation: `4. Close (USD)` is `close`. */
export function plainName(header: string): string {
  const name = header.normalize('NFD').toLowerCase();
  return (
    /adj|prev/.test(name) ? name : name.replace(/\(.*?\)|\[.*?\]|\b(utc|gmt(?! ?time))\b/g, '')
  ).replace(/[^a-z%]/g, '');
}

/** The columns whose header best fits a role. More than one means that the header repeats. */
export function columnsNamed(role: Role, names: string[]): number[] {
  const best =
    NAMES[role].split(' ').find((name) => names.includes(name)) ??
    // Crypto files name the unit, as in "Volume BTC". The first is the traded amount.
    (role === 'volume' ? names.find((name) => /^volume(?!ma$|sma$|%)/.test(name)) : undefined);
  return names.flatMap((name, index) => (name === best ? [index] : []));
}
