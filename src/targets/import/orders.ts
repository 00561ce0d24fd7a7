import { own } from '../../../language/json';
import type { Tree } from '../../../language/tree';
import type { BacktestSettings } from '../../engine/backtest/settings';
import { bind } from './calls';
import type { Findings } from './findings';
import type { Order } from './interpreter';
import { and, choose, constantOf, FALSE, MISSING, or, treeOf, TRUE } from './trees';

// Turns a script's orders into rules and settings.

type Args = Record<string, Tree | undefined>;
type BoundOrder = Pick<Order, 'name' | 'line' | 'condition'> & { args: Args };

const SIDES = [
  {
    isLong: true,
    entry: 'buy',
    exit: 'sell',
    stop: 'sell_below',
    limit: 'sell_above',
    holds: 'shares_held > 0',
  },
  {
    isLong: false,
    entry: 'short',
    exit: 'cover',
    stop: 'cover_above',
    limit: 'cover_below',
    holds: 'shares_held < 0',
  },
] as const;
type Side = (typeof SIDES)[number];

const PARAMS: Record<string, string> = {
  strategy:
    'title shorttitle overlay format precision scale pyramiding calc_on_order_fills calc_on_every_tick max_bars_back backtest_fill_limits_assumption default_qty_type default_qty_value initial_capital currency slippage commission_type commission_value process_orders_on_close',
  'strategy.entry': 'id direction qty limit stop oca_name oca_type comment when',
  'strategy.exit':
    'id from_entry qty qty_percent profit limit loss stop trail_price trail_points trail_offset oca_name comment when',
  'strategy.close': 'id when comment qty qty_percent',
  'strategy.close_all': 'when comment',
};
/** Args that no rule says, unless they are off. */
const UNSAID: Record<string, string> = {
  strategy: 'calc_on_order_fills backtest_fill_limits_assumption slippage process_orders_on_close',

  'strategy.exit': 'qty qty_percent profit loss trail_price trail_points',
  'strategy.close': 'qty qty_percent immediately',
  'strategy.close_all': 'immediately',
};
const SIZES: Record<string, string> = {
  'strategy.percent_of_equity': 'size_equity',
  'strategy.cash': 'size_money',
};
const FEES: Record<string, 'feePerOrder' | 'feePerShare'> = {
  'strategy.commission.cash_per_order': 'feePerOrder',
  'strategy.commission.cash_per_contract': 'feePerShare',
};
const PINE_CAPITAL = 1_000_000;
const UNTIL_FILLED: Tree = { value: 1_000_000 };

function bound(order: Order, version: number): BoundOrder {
  const params = own(PARAMS, order.name) ?? '';
  // A second arg of close() was "when" in version 4, and may be a comment since.
  const isComment = (tree?: Tree): boolean => typeof constantOf(tree) === 'string';
  const args = bind(order, version < 6 ? params : params.replace(/when ?/, ''));
  const when = isComment(args.when) ? TRUE : (args.when ?? TRUE);
  return { ...order, args, condition: and(order.condition, when) };
}

export class OrderReader {
  readonly rules: Record<string, Tree> = {};
  readonly settings: BacktestSettings = {};
  /** The args of `strategy()`. */
  readonly options: Args;
  private readonly orders: BoundOrder[];
  private readonly obstacles: Tree[] = [];

  constructor(
    orders: Order[],
    version: number,
    private readonly findings: Findings,
  ) {
    this.orders = orders.map((order) => bound(order, version)).filter(({ condition }) => condition !== FALSE);
    this.options = this.called('strategy')[0]?.args ?? {};
    for (const order of this.orders) this.checkSayable(order);
    for (const side of SIDES) this.readSide(side);
    this.readSize();
    this.readAccount();
    const entry = this.rules.short && !this.rules.buy ? 'short' : 'buy';
    if (this.obstacles.length) this.rules[entry] = and(this.rules[entry] ?? TRUE, ...this.obstacles);
  }

  private called(name: string): BoundOrder[] {
    return this.orders.filter((order) => order.name === name);
  }

  /** What bears on trades and has no place in a rule goes in the entry rule, so that nothing runs without it. */
  private obstruct({ line }: Pick<Order, 'line'>, what: string): void {
    this.obstacles.push(this.findings.unknown(line, what));
  }

  private checkSayable(order: BoundOrder): void {
    const { name, args } = order;
    if (!own(PARAMS, name)) return this.obstruct(order, name);
    const isOn = (param: string): boolean =>
      !!args[param] && ![null, false, 0].includes(constantOf(args[param]) as null);
    const isWhole = (param: string): boolean => param === 'qty_percent' && constantOf(args[param]) === 100;
    for (const param of UNSAID[name]?.split(' ') ?? []) {
      if (isOn(param) && !isWhole(param)) this.obstruct(order, `${param} of ${name}`);
    }
    const fixed = [args.id, args.from_entry, args.direction ?? args.long];
    if (fixed.some((arg) => arg && constantOf(arg) === undefined))
      this.obstruct(order, `a changing id or side in ${name}`);
  }

  private readSide(side: Side): void {
    const entries = this.called('strategy.entry').filter(
      ({ args }) => !!constantOf(args.direction ?? args.long) === side.isLong,
    );
    if (!entries.length) return;
    const ids = new Set(entries.map(({ args }) => constantOf(args.id)));
    const isForSide = (order: BoundOrder, id: Tree | undefined): boolean => {
      if (!constantOf(id)) return true;
      if (ids.has(constantOf(id)) && ids.size > 1)
        this.obstruct(order, `${order.name} of one entry among several`);
      return ids.has(constantOf(id));
    };
    const closes = [
      ...this.called('strategy.close').filter((order) => isForSide(order, order.args.id)),
      ...this.called('strategy.close_all'),
    ];
    this.rules[side.entry] = or(...entries.map(({ condition }) => condition));
    // In Pine, a close with nothing open does not hold back an entry on the same bar.
    if (closes.length)
      this.rules[side.exit] = and(or(...closes.map(({ condition }) => condition)), treeOf(side.holds));
    const exits = this.called('strategy.exit').filter((order) => isForSide(order, order.args.from_entry));
    this.readLevels(side, exits);
    this.readRestingEntry(side, entries, exits);
  }

  private readRestingEntry(side: Side, entries: BoundOrder[], exits: BoundOrder[]): void {
    const kindsOf = ({ args }: BoundOrder): string[] =>
      ['limit', 'stop'].filter((kind) => constantOf(args[kind] ?? MISSING) !== null);
    const resting = entries.find((entry) => kindsOf(entry).length);
    if (!resting) return;
    const [kind, secondKind] = kindsOf(resting);
    const hasOtherEntries = this.called('strategy.entry').length > 1;
    if (secondKind || hasOtherEntries || exits.some(({ condition }) => condition !== TRUE))
      return this.obstruct(resting, `${kind} of strategy.entry beside other orders`);
    this.rules[`${side.entry}_${kind}`] = resting.args[kind]!;
    this.rules.order_bars = UNTIL_FILLED;
  }

  /** An exit order stays as it was last placed, for as long as the position lasts. */
  private readLevels(side: Side, exits: BoundOrder[]): void {
    const rival = exits.find(({ args }) => constantOf(args.id) !== constantOf(exits[0].args.id));
    if (rival) this.obstruct(rival, 'a second strategy.exit for one position');
    const placed = or(...exits.map(({ condition }) => condition));
    for (const kind of ['stop', 'limit'] as const) {
      const level = exits.reduce(
        (earlier, { condition, args }) => choose(condition, args[kind] ?? MISSING, earlier),
        MISSING,
      );
      if (exits.every(({ args }) => constantOf(args[kind] ?? MISSING) === null)) continue;
      const lasting = `if(bars_since({{placed}}) <= if(${side.holds}, bars_held, 0), value_when({{level}}, {{placed}}), null)`;
      const alone = exits.length === 1 ? exits[0].args[kind]! : level;
      this.rules[side[kind]] = placed === TRUE ? level : treeOf(lasting, { placed, level: alone });
    }
  }

  private readSize(): void {
    const { default_qty_type: type, default_qty_value: amount = { value: 1 }, pyramiding } = this.options;
    const rule = own(SIZES, String(constantOf(type))) ?? 'size_shares';
    const entries = this.called('strategy.entry');
    const sized = entries.filter(({ args }) => constantOf(args.qty ?? MISSING) !== null);
    if (!entries.length) return;
    if (sized.length && sized.length < entries.length && rule !== 'size_shares')
      this.obstruct(sized[0], 'qty on only some entries');
    if (sized.length === 1 && entries.length === 1) this.rules.size_shares = sized[0].args.qty!;
    else if (sized.length)
      this.rules.size_shares = sized.reduce(
        (earlier, { condition, args }) => choose(condition, args.qty!, earlier),
        amount,
      );
    else this.rules[rule] = amount;
    if (Number(constantOf(pyramiding)) > 1) this.rules.max_entries = pyramiding!;
  }

  private readAccount(): void {
    const { initial_capital, commission_type, commission_value } = this.options;
    const fee = Number(constantOf(commission_value) ?? 0);
    const feeSetting = own(FEES, String(constantOf(commission_type)));
    this.settings.cash = Number(constantOf(initial_capital) ?? PINE_CAPITAL);
    this.settings.fractional = true;
    if (fee) this.settings[feeSetting ?? 'commission'] = feeSetting ? fee : fee / 100;
    const worked = ['initial_capital', 'commission_value', 'pyramiding'].find(
      (name) => this.options[name] && constantOf(this.options[name]) === undefined,
    );
    if (worked) this.obstruct(this.called('strategy')[0], `a worked-out ${worked}`);
  }
}
