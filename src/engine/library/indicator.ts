import { candlesOf, type Candles } from '../kernels/ranges';
import type { Numbers } from '../series';
import type { Timeline } from '../time/timeline';
import { define, type ArgsOf, type BuiltIn, type ParamSpecs, type Section, type Words } from './define';
import { period, source, symbol } from './params';

interface IndicatorWords extends Omit<Words, 'template'> {
  /** The block's first word. */
  label: string;
}

interface PeriodRange {
  usual: number;
  least?: number;
}

export function indicators(
  group: string | undefined,
  plot?: Section['plot'],
  returns: string = 'number',
): Section {
  return { category: 'Technical Indicators', ...(group && { group }), returns, ...(plot && { plot }) };
}

/** An indicator of any series over one period: `Value Period name`. */
export function overPeriod(
  section: Section,
  name: string,
  { title, subtitle, label }: IndicatorWords,
  { usual, least = 1 }: PeriodRange,
  compute: (series: Numbers, period: number) => Numbers,
): BuiltIn {
  const params = { Value: source(), Period: period(usual, undefined, least) };
  return define(
    section,
    name,
    { title, subtitle, template: `${label} of {{Value}} over {{Period}} bars` },
    params,
    ({ Value, Period }) => compute(Value, Period),
  );
}

/** An indicator of a symbol's whole bars: `Symbol … name`. It is computed on that symbol's own bars. */
export function onCandles<Specs extends ParamSpecs>(
  section: Section,
  name: string,
  words: Words,
  params: Specs,
  compute: (candles: Candles, args: ArgsOf<Specs>, timeline: Timeline) => Numbers,
): BuiltIn {
  return define(section, name, words, { Symbol: symbol(), ...params }, (args, frame) => {
    const timeline = args.Symbol as Timeline;
    return frame.align(compute(candlesOf(timeline.bars), args as ArgsOf<Specs>, timeline), timeline);
  });
}

/** `Symbol Period name`. */
export function candlesOverPeriod(
  section: Section,
  name: string,
  { title, subtitle, label }: IndicatorWords,
  { usual, least = 1 }: PeriodRange,
  compute: (candles: Candles, period: number) => Numbers,
): BuiltIn {
  const words: Words = { title, subtitle, template: `${label} of {{Symbol}} over {{Period}} bars` };
  return onCandles(section, name, words, { Period: period(usual, undefined, least) }, (candles, { Period }) =>
    compute(candles, Period),
  );
}
