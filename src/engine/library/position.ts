import type { PositionField } from '../frame';
import { deriveEach, pickFromBars, type Numbers } from '../series';
import { define, type BuiltIn, type Section } from './define';
import { anything, everyBar, source } from './params';
import { TRADING_RULES } from './trading-rules';

const SECTION: Section = { category: 'Position', returns: 'number' };
const ACCOUNT: Partial<Section> = { group: 'Account' };
const PAST: Partial<Section> = { group: 'Past trades' };

function position(
  name: string,
  field: PositionField,
  title: string,
  subtitle: string,
  more: Partial<Section> = {},
): BuiltIn {
  return define(
    { ...SECTION, ...more },
    name,
    { title, subtitle, template: title.toLowerCase() },
    {},
    (_, frame) => frame.position(field),
  );
}

/** Starts again from the entry bar whenever another lot becomes the oldest. */
function extremeSinceEntry({ data }: Numbers, entryBars: Numbers, sign: number): (bar: number) => number {
  let entry = NaN;
  let best = NaN;
  return (bar) => {
    let from = bar;
    if (entryBars.data[bar] !== entry) {
      entry = entryBars.data[bar];
      from = entry;
      best = NaN;
    }
    for (let at = from; at <= bar; at++) if (best !== best || sign * data[at] > sign * best) best = data[at];
    return best;
  };
}

function sinceEntry(word: 'highest' | 'lowest', sign: number): BuiltIn {
  return define(
    { ...SECTION, plot: 'price' },
    `${word}_since_entry`,
    {
      title: `${sign > 0 ? 'Highest' : 'Lowest'} since entry`,
      subtitle: `The ${word} value from the oldest open lot's entry bar on. It has no value without a position.`,
      template: `${word} {{Value}} since entry`,
    },
    { Value: source() },
    ({ Value }, frame) => {
      const entryBars = frame.position('entryBar');
      return deriveEach([Value, entryBars], 0, extremeSinceEntry(Value, entryBars, sign));
    },
  );
}

export const POSITION: BuiltIn[] = [
  position('in_position', 'inPosition', 'In a position', 'True while a long or short position is open.', {
    returns: 'boolean',
    addsRules: TRADING_RULES,
  }),
  position(
    'entry_price',
    'entryPrice',
    'Entry price',
    'The average price of the open lots. It has no value without a position.',
  ),
  position(
    'bars_held',
    'barsHeld',
    'Bars held',
    'Bars since the oldest open lot was entered, that bar included; 0 without one.',
  ),
  position(
    'open_profit',
    'openProfit',
    'Open profit',
    'What the open position has gained, in money and before fees; 0 without one.',
  ),
  position(
    'open_profit_percent',
    'openProfitPercent',
    'Open profit %',
    'What the open position has gained, in percent of its entry price; 0 without one.',
  ),
  position(
    'shares_held',
    'shares',
    'Shares held',
    'The size of the open position, negative when short; 0 without one.',
  ),
  position('open_lots', 'lots', 'Open lots', 'How many entries of this symbol are open.'),
  sinceEntry('highest', 1),
  sinceEntry('lowest', -1),
  define(
    { ...SECTION, returns: 'any' },
    'value_at_entry',
    {
      title: 'Value at entry',
      subtitle: "What a value was on the oldest open lot's signal bar. It has no value without a position.",
      template: '{{Value}} at entry',
    },
    {
      Value: everyBar(anything('Any value or condition.', { type: 'disabled', preset: 'this_symbol close' })),
    },
    ({ Value }, frame) => {
      const signalBars = frame.position('signalBar');
      return pickFromBars(Value, [Value, signalBars], 0, (bar) => signalBars.data[bar]);
    },
  ),
  position(
    'last_fill_price',
    'lastFillPrice',
    'Last fill price',
    "The price of this symbol's latest entry or exit.",
    PAST,
  ),
  position(
    'last_trade_profit',
    'lastProfit',
    'Last trade profit',
    'What this symbol gained, after fees, in the trades that closed on the bar of its latest exit.',
    PAST,
  ),
  position(
    'last_trade_percent',
    'lastProfitPercent',
    'Last trade profit %',
    'The last trade profit, in percent of what those trades cost.',
    PAST,
  ),
  position(
    'bars_since_exit',
    'barsSinceExit',
    'Bars since exit',
    "0 on the bar of this symbol's latest exit. It has no value before the first.",
    PAST,
  ),
  position('equity', 'equity', 'Equity', 'Cash plus the value of all open positions.', ACCOUNT),
  position(
    'net_profit',
    'netProfit',
    'Net profit',
    'What all closed trades have gained, after fees.',
    ACCOUNT,
  ),
  position(
    'todays_profit',
    'todaysProfit',
    "Today's profit",
    'The equity, less what it was at the last close before this trading day.',
    ACCOUNT,
  ),
  position(
    'account_drawdown',
    'drawdown',
    'Account drawdown %',
    'How far the equity is below its highest close, in percent.',
    ACCOUNT,
  ),
];
