import { errorAtPath } from '../../../language/errors';
import { AMOUNT_RULES } from '../../engine/backtest/rules';
import { DEFAULT_CASH, type BacktestSettings } from '../../engine/backtest/settings';
import { SIZE_RULES } from '../../engine/library/trading-rules';
import { HOUR, parseClockTime } from '../../engine/time/clock';
import { entrySignal } from './common';
import { linesOf, type BuildNode, type ProgramNode, type ProgramParts } from './target';

// The orders of a Pine strategy.

type Rules = Record<string, ProgramNode>;

interface PineSide {
  signal: 'buy' | 'short';
  exit: 'sell' | 'cover';
  word: 'long' | 'short';
  id: string;
  /** Signs that move a price with the position, and against it. */
  forward: string;
  back: string;
  stopPrice: string;
  targetPrice: string;
}

const PINE_SIDES: PineSide[] = [
  {
    signal: 'buy',
    exit: 'sell',
    word: 'long',
    id: 'Long',
    forward: '+',
    back: '-',
    stopPrice: 'sell_below',
    targetPrice: 'sell_above',
  },
  {
    signal: 'short',
    exit: 'cover',
    word: 'short',
    id: 'Short',
    forward: '-',
    back: '+',
    stopPrice: 'cover_above',
    targetPrice: 'cover_below',
  },
];

function planSide(side: PineSide, rules: Rules, build: BuildNode, settings: BacktestSettings): Rules {
  const { signal, word, forward, back } = side;
  const isLong = word === 'long';
  const kind = ['limit', 'stop'].find((name) => rules[`${signal}_${name}`]);
  const values: Record<string, ProgramNode | undefined> = {
    ...rules,
    Signal: entrySignal(rules, signal, build, settings),
  };
  const make = (formula: string): ProgramNode => build(formula, values);
  values.Price = kind ? rules[`${signal}_${kind}`] : make('close');
  values.Holds = make(`is_true(shares_held ${isLong ? '>' : '<'} 0)`);
  const room = rules.max_entries ? '(not {{Holds}} or open_lots < {{max_entries}})' : 'not {{Holds}}';
  const amounts = [...AMOUNT_RULES, `${signal}_${kind}`].filter(
    (rule) => rules[rule] && !rules[rule].isConstant,
  );
  const closing =
    settings.closeAt &&
    `time_of_day(bar_end, ${JSON.stringify(settings.zone ?? 'UTC')}) < ${parseClockTime(settings.closeAt) / HOUR || 24}`;
  values.Enters = make(
    linesOf(
      '{{Signal}}',
      room,
      amounts.map((rule) => `not is_missing({{${rule}}})`),
      closing || undefined,
    ).join(' and '),
  );

  const signalled = (name: string): string =>
    values[name]?.isConstant || rules.max_entries ? `{{${name}}}` : `value_when({{${name}}}, {{Enters}})`;
  values.Close = make('close');
  const fill = rules.max_entries ? '{{Price}}' : `if({{Holds}}, entry_price, ${signalled('Price')})`;
  const nearest = (levels: (string | undefined)[], choose: string): ProgramNode | undefined => {
    const present = linesOf(...levels);
    return present.length
      ? make(present.reduce((first, second) => `${choose}(${first}, ${second})`))
      : undefined;
  };
  const ownLevels = (sign: string, ofClose: string, prefix: string): (string | undefined)[] => [
    rules[ofClose] && `${signalled('Close')} * (100 ${sign} ${signalled(ofClose)}) / 100`,
    rules[`${prefix}_percent`] && `${fill} * (100 ${sign} ${signalled(`${prefix}_percent`)}) / 100`,
    rules[`${prefix}_distance`] && `${fill} ${sign} ${signalled(`${prefix}_distance`)}`,
  ];
  const best = `if({{Holds}}, ${isLong ? 'highest_since_entry(high)' : 'lowest_since_entry(low)'}, ${fill})`;
  const trail = rules.trailing_stop && `${best} * (100 ${back} ${signalled('trailing_stop')}) / 100`;
  const tighter = isLong ? 'max' : 'min';
  const sooner = isLong ? 'min' : 'max';
  const own = {
    stop: nearest([...ownLevels(back, 'stop_loss', 'stop'), trail], tighter),
    target: nearest(ownLevels(forward, 'take_profit', 'target'), sooner),
  };
  const joined = (
    level: ProgramNode | undefined,
    shared: ProgramNode | undefined,
    choose: string,
  ): ProgramNode | undefined =>
    level && shared
      ? build(`${choose}({{Own}}, if_missing({{Shared}}, {{Own}}))`, { Own: level, Shared: shared })
      : (level ?? shared);
  values.Stop = joined(own.stop, rules[side.stopPrice], tighter);

  const cost = `({{Price}}${settings.commission ? ` * ${1 + settings.commission}` : ''})`;
  const money = rules.max_entries ? '(equity - if({{Holds}}, abs(shares_held) * close, 0))' : 'equity';
  const sizes: Record<string, string> = {
    size: `${money} * {{size}} / 100 / ${cost}`,
    size_equity: `equity * {{size_equity}} / 100 / ${cost}`,
    size_money: `{{size_money}} / ${cost}`,
    size_shares: '{{size_shares}}',
    size_risk: values.Stop ? 'equity * {{size_risk}} / 100 / abs({{Price}} - {{Stop}})' : '0',
  };
  const shares = sizes[SIZE_RULES.find((rule) => rules[rule]) ?? ''] ?? `${money} / ${cost}`;
  const leaves = linesOf(rules[side.exit] && `{{${side.exit}}}`);
  const planned = {
    enter: values.Enters,
    shares: make(settings.fractional ? shares : `floor(${shares})`),
    [`${kind}_price`]: kind ? values.Price : undefined,
    cancel: kind
      ? make(
          [`bars_since({{Enters}}) >= ${rules.order_bars ? signalled('order_bars') : 1}`, ...leaves].join(
            ' or ',
          ),
        )
      : undefined,
    exit: rules[side.exit],
    overdue: rules.max_bars && make(`{{Holds}} and bars_held >= ${signalled('max_bars')}`),
    ...(rules.max_entries
      ? {
          lot_stop: own.stop,
          lot_target: own.target,
          stop: rules[side.stopPrice],
          target: rules[side.targetPrice],
        }
      : { stop: values.Stop, target: joined(own.target, rules[side.targetPrice], sooner) }),
  };
  return Object.fromEntries(
    Object.entries(planned).flatMap(([name, node]) => (node ? [[`${word}_${name}`, node]] : [])),
  );
}

export function planPine(rules: Rules, build: BuildNode, settings: BacktestSettings): Rules {
  const perLot = ['max_bars', 'trailing_stop', 'exit_size'].find((rule) => rules[rule] && rules.max_entries);
  if (perLot)
    throw errorAtPath(
      'cannot-export',
      perLot,
      `The rule "${perLot}" cannot be said in Pine Script together with "max_entries".`,
    );
  const sides = PINE_SIDES.filter(({ signal }) => rules[signal]).map((side) =>
    planSide(side, rules, build, settings),
  );
  const { closeAt, zone = 'UTC' } = settings;
  const closing =
    closeAt &&
    build(`time_of_day(bar_end, ${JSON.stringify(zone)}) >= ${parseClockTime(closeAt) / HOUR || 24}`);
  const { exit_size, max_entries } = rules;
  return Object.assign(
    {},
    ...sides,
    exit_size && { exit_size },
    max_entries && { max_entries },
    closing && { closing_time: closing },
  );
}

function named(args: Record<string, string | false | undefined>): string {
  return Object.entries(args)
    .flatMap(([name, code]) => (code ? `, ${name} = ${code}` : []))
    .join('');
}

/** With several entries, each has an id of its own, and its exits are set again on every bar. */
function lotLines(
  { word, id }: PineSide,
  value: (name: string) => string | undefined,
  entry: (id: string) => string[],
): string[] {
  const isLong = word === 'long';
  const level = (name: string, choose: string): string | undefined => {
    const own = value(`lot_${name}`) && `array.get(${word}_${name}s, lot)`;
    return own && value(name) ? `math.${choose}(${own}, nz(${value(name)}, ${own}))` : (own ?? value(name));
  };
  const exits = named({
    stop: level('stop', isLong ? 'max' : 'min'),
    limit: level('target', isLong ? 'min' : 'max'),
  });
  const lists = [
    ['ids', `${word}_id`],
    ...['stop', 'target'].flatMap((name) =>
      value(`lot_${name}`) ? [[`${name}s`, value(`lot_${name}`)!]] : [],
    ),
  ];
  const onLists = (call: (list: string, item: string) => string): string[] =>
    lists.map(([name, item]) => call(`${word}_${name}`, item));
  return linesOf(
    `${word}_id = "${id} " + str.tostring(strategy.opentrades + strategy.closedtrades)`,
    onLists((list) => `var ${list} = array.new_${list.endsWith('_ids') ? 'string' : 'float'}()`),
    `if array.size(${word}_ids) > 0 and ${value('enter')}`,
    `    strategy.cancel(array.last(${word}_ids))`,
    `    if array.last(${word}_ids) == ${word}_id`,
    onLists((list) => `        array.pop(${list})`),
    `if ${value('enter')} and strategy.position_size ${isLong ? '<=' : '>='} 0`,
    onLists((list) => `    array.clear(${list})`),
    entry(`${word}_id`),
    onLists((list, item) => `    array.push(${list}, ${item})`),
    `if array.size(${word}_ids) > 0`,
    value('cancel') && [`    if ${value('cancel')}`, `        strategy.cancel(array.last(${word}_ids))`],
    `    for lot = 0 to array.size(${word}_ids) - 1`,
    `        lot_id = array.get(${word}_ids, lot)`,
    !!exits && `        strategy.exit("Exit " + lot_id, from_entry = lot_id${exits})`,
    value('exit') && [`        if ${value('exit')}`, '            strategy.close(lot_id)'],
  );
}

function sideLines(side: PineSide, outputs: Record<string, string>): string[] {
  const { word, id } = side;
  const value = (name: string): string | undefined => outputs[`${word}_${name}`];
  if (!value('enter')) return [];
  const bothRest = !!(outputs.long_cancel && outputs.short_cancel);
  const order = named({
    qty: value('shares'),
    limit: value('limit_price'),
    stop: value('stop_price'),
    oca_name: bothRest && '"Entry"',
    oca_type: bothRest && 'strategy.oca.cancel',
  });
  const entry = (name: string): string[] => [
    `if ${value('enter')} and ${value('shares')} > 0`,
    `    strategy.entry(${name}, strategy.${word}${order})`,
  ];
  if (outputs.max_entries) return ['', ...lotLines(side, value, entry)];
  const exits = named({ stop: value('stop'), limit: value('target') });
  const hasLevel = linesOf(value('stop'), value('target'))
    .map((level) => `not na(${level})`)
    .join(' or ');
  return linesOf(
    '',
    value('cancel') && [`if ${value('enter')} or ${value('cancel')}`, `    strategy.cancel("${id}")`],
    entry(`"${id}"`),
    value('exit') && [
      `if ${value('exit')}`,
      `    strategy.close("${id}"${named({ qty_percent: outputs.exit_size })})`,
    ],
    value('overdue') && [`if ${value('overdue')}`, `    strategy.close("${id}")`],
    !!exits && [
      `if ${hasLevel}`,
      `    strategy.exit("${id} exit", "${id}"${exits})`,
      'else',
      `    strategy.cancel("${id} exit")`,
    ],
  );
}

export function writePine({
  header,
  helpers,
  inputs,
  lines,
  outputs,
  title,
  settings,
}: ProgramParts): string[] {
  const { cash = DEFAULT_CASH, commission } = settings;
  const options = named({
    overlay: 'true',
    initial_capital: String(cash),
    commission_type: !!commission && 'strategy.commission.percent',
    commission_value: !!commission && String(Number((100 * commission).toPrecision(12))),
    // The entry conditions count the lots, as this must be a constant.
    pyramiding: outputs.max_entries && '1000',
    close_entries_rule: outputs.max_entries && '"ANY"',
    margin_long: '0',
    margin_short: '0',
  });
  return linesOf(
    '//@version=6',
    header,
    `strategy(${title}${options})`,
    inputs.length > 0 && ['', ...inputs],
    helpers.length > 0 && ['', ...helpers],
    '',
    lines,
    PINE_SIDES.flatMap((side) => sideLines(side, outputs)),
    outputs.closing_time && [
      '',
      `if ${outputs.closing_time}`,
      '    strategy.cancel_all()',
      '    strategy.close_all(immediately = true)',
    ],
  );
}
