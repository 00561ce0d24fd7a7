import type { RuleMetadata } from '../../../language/rules';
import type { PositionField } from '../frame';
import { define, type BuiltIn, type Section } from './define';

/** The rules that the simulator knows, beside `buy` and `sell`. */
const TRADING_RULES: RuleMetadata[] = [
  { name: 'short', label: 'short when', tooltip: 'Sells short when the condition is true.' },
  { name: 'cover', label: 'cover when', tooltip: 'Closes a short position when the condition is true.' },
  {
    name: 'size',
    label: 'size',
    suffix: '% of cash',
    type: 'number',
    default: 100,
    tooltip: 'How much of the cash each entry uses.',
  },
  {
    name: 'stop_loss',
    label: 'stop loss',
    suffix: '%',
    type: 'number',
    default: 5,
    tooltip: "Exits at this loss from the signal bar's close.",
  },
  {
    name: 'take_profit',
    label: 'take profit',
    suffix: '%',
    type: 'number',
    default: 10,
    tooltip: "Exits at this gain from the signal bar's close.",
  },
  {
    name: 'trailing_stop',
    label: 'trailing stop',
    suffix: '%',
    type: 'number',
    default: 5,
    tooltip: 'Exits this far from the best price since the entry.',
  },
  {
    name: 'max_bars',
    label: 'exit after',
    suffix: 'bars',
    type: 'number',
    default: 10,
    tooltip: 'Exits once a position has been held this long.',
  },
];

function position(
  name: string,
  field: PositionField,
  title: string,
  subtitle: string,
  more: Partial<Section> = {},
): BuiltIn {
  return define(
    { category: 'Position', returns: 'number', ...more },
    name,
    { title, subtitle, template: title.toLowerCase() },
    {},
    (_, frame) => frame.position(field),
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
    'The price at which the open position was entered. It has no value without one.',
  ),
  position(
    'bars_held',
    'barsHeld',
    'Bars held',
    'Bars in the open position, the entry bar included; 0 without one.',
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
  position('equity', 'equity', 'Equity', 'Cash plus the value of the open position.'),
];
