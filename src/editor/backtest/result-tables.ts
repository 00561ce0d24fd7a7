import type { BacktestResult, Trade } from '../../engine/backtest/backtest';
import {
  EXIT_REASONS,
  fixed,
  shortNumber,
  shortTime,
  statisticRows,
  timingText,
} from '../../engine/backtest/report';
import type { EngineContext } from '../data/engine-context';
import { button, note, table } from '../ui/controls';
import { fill, h, type Child } from '../ui/dom';
import { download } from '../ui/files';
import { valueText } from '../ui/value-text';
import { tradesCsv } from './trades-csv';
import type { Why } from './why';

const PAGE = 200;
// The other exits are decided at the close before they fill.
const EXITS_WITHIN_THE_BAR = ['stop_loss', 'take_profit', 'trailing_stop', 'closing_time'];

/** A table that shows its rows a page at a time. */
function pagedTable<T>(
  { t }: EngineContext,
  label: string,
  columns: string[],
  items: T[],
  rowOf: (item: T, index: number) => Child[],
): HTMLElement {
  const element = h('div');
  const show = (first: number): void => {
    const last = Math.min(items.length, first + PAGE);
    const turn = (text: string, to: number, disabled: boolean): HTMLElement =>
      button(text, () => show(to), { disabled });
    fill(
      element,
      items.length > PAGE &&
        h(
          'div',
          'sb-row',
          turn(t('Previous'), first - PAGE, !first),
          turn(t('Next'), last, last === items.length),
          note(t('{first} to {last} of {count}', { first: first + 1, last, count: items.length })),
        ),
      table(
        label,
        columns,
        items.slice(first, last).map((item, index) => rowOf(item, first + index)),
      ),
    );
  };
  show(0);
  return element;
}

export function statisticsView({ t }: EngineContext, result: BacktestResult): Child[] {
  const figures = statisticRows(result).map(([label, figure]) =>
    h('div', '', h('dt', '', t(label)), h('dd', figure ? '' : 'sb-note', figure ?? t('not defined'))),
  );
  const { notes, buyAndHoldFrom, timing } = result;
  return [
    ...notes.map((text) => h('p', 'sb-callout', text)),
    h('dl', 'sb-statistics', ...figures),
    buyAndHoldFrom &&
      note(t('Buy and hold counts from the open of {time}.', { time: shortTime(buyAndHoldFrom, timing) })),
    note(timingText(timing, t)),
  ];
}

export function tradesView(context: EngineContext, result: BacktestResult, why: Why): Child[] {
  const { model, t } = context;
  const { trades, openTrade, cancelled, notes, timing } = result;
  const link = (time: string, bar: number, occasion: string): HTMLElement =>
    button(shortTime(time, timing), () => why.pick(bar, occasion), {
      class: 'sb-link',
      title: t('Why?'),
      'aria-label': `${shortTime(time, timing)}: ${occasion}`,
    });
  const row = (trade: Trade | NonNullable<typeof openTrade>, index: number): Child[] => {
    const values = { number: index + 1 };
    const closed = 'exitBar' in trade ? trade : undefined;
    const exitBar = closed && closed.exitBar - (EXITS_WITHIN_THE_BAR.includes(closed.exitReason) ? 0 : 1);
    return [
      link(trade.entryTime, trade.entryBar - 1, t('why trade {number} was entered', values)),
      closed ? link(closed.exitTime, exitBar!, t('why trade {number} was closed', values)) : t('still open'),
      shortNumber(trade.shares),
      shortNumber(trade.entryPrice),
      closed && shortNumber(closed.exitPrice),
      h(
        'span',
        trade.profit < 0 ? 'sb-loss' : 'sb-gain',
        `${trade.profit > 0 ? '+' : ''}${fixed(trade.profit)}`,
      ),
      closed && t(EXIT_REASONS[closed.exitReason]),
    ];
  };
  const all = [...trades, ...(openTrade ? [openTrade] : [])];
  const exportCsv = (): void => download(`${model.name} trades`, 'csv', tradesCsv(model.name, result));
  const columns = [t('Entry'), t('Exit'), t('Shares'), t('In at'), t('Out at'), t('Profit'), t('Reason')];
  const cancelledRow = ({ time, bar, reason }: (typeof cancelled)[0]): Child[] => [
    link(time, bar - 1, t('why this order was placed')),
    h('span', 'sb-prose', reason),
  ];
  return [
    ...(trades.length ? [] : notes.map((text) => h('p', 'sb-callout', text))),
    all.length &&
      h(
        'div',
        'sb-row sb-spread',
        note(t('Pick a date to see why, on the blocks.')),
        timing.isIntraday && note(t('Times in {zone}.', { zone: timing.zone })),
        button(t('Export CSV'), exportCsv, { icon: 'download', disabled: !trades.length }),
      ),
    all.length && pagedTable(context, t('Trades'), columns, all, row),
    cancelled.length &&
      pagedTable(context, t('Cancelled orders'), [t('Cancelled'), t('Reason')], cancelled, cancelledRow),
  ];
}

export function logView(context: EngineContext, { logs, timing }: BacktestResult): Child[] {
  const { t } = context;
  if (!logs.length)
    return [note(t('Put a “log” block, from Developer Tools, around any value to record it here.'))];
  const columns = [t('Time'), t('Level'), t('Message'), t('Value')];
  return [
    pagedTable(context, t('Log'), columns, logs.toReversed(), ({ time, level, message, value }) => [
      shortTime(time, timing),
      level,
      message,
      valueText(value, t, 80),
    ]),
  ];
}
