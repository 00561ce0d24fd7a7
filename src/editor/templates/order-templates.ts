import { bars, number, text } from './form-fields';
import type { Template } from './template';

const CLOSE = 'this_symbol close';
const POSITIVE = ['positive'];

function madeUpTicker(value: string, tooltip: string): object {
  return text(value, `${tooltip} The one that is filled in has made-up prices.`, ['not empty', 'no spaces']);
}

/** Strategies that use resting orders, several entries and moving stops. */
export function orderTemplates(): Template[] {
  const range = 'this_symbol {{ATR bars}} atr';
  const opening = (line: string): string => `this_symbol {{Opening}} "day" "${line}" opening_range`;
  return [
    {
      title: 'Turtle',
      description:
        'Buy a breakout with a stop order, add every half ATR, and raise the stop with each entry.',
      params: {
        'Entry bars': bars(20, 'Bars that the high is taken from.'),
        'Exit bars': bars(10, 'Bars that the low is taken from.'),
        'ATR bars': bars(20, 'Bars in the average true range.'),
        Risk: number(1, 'Percent of the equity that each entry loses at its stop.', POSITIVE),
        Entries: bars(4, 'The most entries in one position.'),
      },
      rules: {
        buy: 'true',
        buy_stop: `in_position last_fill_price ${range} 2 / + this_symbol high {{Entry bars}} highest if`,
        max_entries: '{{Entries}}',
        size_risk: '{{Risk}}',
        stop_distance: `${range} 2 *`,
        sell_below: `this_symbol low {{Exit bars}} lowest in_position last_fill_price ${range} 2 * - 0 if max`,
      },
    },
    {
      title: 'Opening-range breakout',
      description:
        "Buy once a day, as the price breaks above the day's first minutes. Needs intraday prices.",
      params: {
        Traded: madeUpTicker('MADE-UP-5MIN', 'The symbol to trade.'),
        Opening: text('30 minutes', 'How long the opening range lasts.'),
        Target: number(2, 'The target, in heights of the range.', POSITIVE),
        'Close at': {
          type: 'string',
          tooltip: 'When to close the position each day.',
          input: { type: 'time', default: '15:55' },
        },
        Zone: text('America/New_York', 'The time zone of that time.'),
      },
      rules: {
        buy: `this_symbol "day" period_high ${opening('high')} <=`,
        buy_stop: `${opening('high')} 1.0001 *`,
        stop_distance: `${opening('high')} ${opening('low')} -`,
        target_distance: `${opening('high')} ${opening('low')} - {{Target}} *`,
      },
      settings: { symbol: '{{Traded}}', universe: undefined, closeAt: '{{Close at}}', zone: '{{Zone}}' },
    },
    {
      title: 'Regular buying',
      description: 'Buy for the same amount at the start of each period, and never sell.',
      params: {
        Every: text('month', 'How often to buy, such as week or month.'),
        Amount: number(150, 'The money for each purchase.', POSITIVE),
      },
      rules: { buy: '{{Every}} is_new', size_money: '{{Amount}}', max_entries: '10000' },
      settings: { fractional: true },
    },
    {
      title: 'Grid',
      description:
        'Buy more at each lower step with a limit order, and sell each lot one step above its own price.',
      params: {
        Step: number(3, 'The distance between levels, in percent.', POSITIVE),
        Levels: bars(5, 'The most lots to hold.'),
        Stop: number(25, 'Gives up a lot at this loss, in percent.', POSITIVE),
      },
      rules: {
        buy: 'true',
        buy_limit: `in_position last_fill_price ${CLOSE} if 1 {{Step}} 100 / - *`,
        max_entries: '{{Levels}}',
        size_equity: '100 {{Levels}} /',
        target_percent: '{{Step}}',
        stop_percent: '{{Stop}}',
      },
    },
  ];
}

/** Strategies that hold several symbols. */
export function portfolioTemplates(): Template[] {
  const momentum = `${CLOSE} {{Period}} roc`;
  const momentumOf = (name: string): string => `{{${name}}} close {{Period}} roc`;
  // How dear this symbol is against the other: a ratio to their product, in logarithms, serves both.
  const spread = `${CLOSE} 2 pow {{First}} close {{Second}} close * / ln {{Period}} zscore`;
  const choice = `${momentumOf('First')} ${momentumOf('Second')} > {{First}} {{Second}} if`;
  return [
    {
      title: 'Dual momentum',
      description: 'Each month, hold the stronger of two funds if it has risen, and else a safe one.',
      params: {
        First: madeUpTicker('MADE-UP-C', 'One fund.'),
        Second: madeUpTicker('MADE-UP-D', 'The other.'),
        Safe: madeUpTicker('MADE-UP-A', 'What to hold when both have fallen.'),
        Period: bars(252, 'Bars that the rise is measured over.'),
      },
      rules: {
        rebalance: '"month" is_new',
        weight: `this_symbol upper ${momentumOf('First')} ${momentumOf('Second')} max 0 > ${choice} {{Safe}} if upper == 100 0 if`,
      },
      settings: { universe: '{{First}}, {{Second}}, {{Safe}}' },
    },
    {
      title: 'Monthly rotation',
      description: 'Each month, hold the symbols that have risen most, in equal parts.',
      params: {
        Symbols: text(
          'made-up',
          'Tickers with commas between them; "all" for all that you loaded; or "made-up" for made-up prices.',
        ),
        Count: bars(3, 'How many to hold.'),
        Period: bars(126, 'Bars that the rise is measured over.'),
        Stop: number(15, 'Closes an entry at this loss, in percent.', POSITIVE),
      },
      rules: {
        rebalance: '"month" is_new',
        weight: `${momentum} universe_rank {{Count}} <= 100 {{Count}} / 0 if`,
        stop_percent: '{{Stop}}',
      },
      settings: { universe: '{{Symbols}}' },
    },
    {
      title: 'Pair',
      description:
        'When two symbols drift apart, buy the cheap one and short the dear one, until they meet again.',
      params: {
        First: madeUpTicker('MADE-UP-A', 'One symbol.'),
        Second: madeUpTicker('MADE-UP-B', 'The other.'),
        Period: bars(30, 'Bars that say what is usual.'),
        Entry: number(2, 'Enter beyond this z-score of their ratio.', POSITIVE),
        Stop: number(20, 'Closes a leg at this loss, in percent.', POSITIVE),
      },
      rules: {
        buy: `${spread} {{Entry}} neg <`,
        short: `${spread} {{Entry}} >`,
        sell: `${spread} 0 >`,
        cover: `${spread} 0 <`,
        stop_percent: '{{Stop}}',
      },
      settings: { universe: '{{First}}, {{Second}}' },
    },
  ];
}
