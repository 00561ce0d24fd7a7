import { messageOf } from '../../../language/errors';
import { isPortfolio, shortTime } from '../../engine/backtest/report';
import { branchesOf } from '../canvas/branches';
import { createOverlay } from '../canvas/overlay';
import { visibleSpot } from '../canvas/spots';
import type { EngineContext } from '../data/engine-context';
import { iconButton } from '../ui/controls';
import { h, setText } from '../ui/dom';
import { Emitter, latestOnly } from '../ui/events';
import type { Backtester } from './backtester';
import { valueChips } from './value-chips';

export interface Why {
  /** Shows each block's value on a bar, counted in the whole price file. */
  pick(bar: number, occasion?: string): void;
  /** The same, for any symbol of the universe. */
  pickFor(symbol: string, bar: number, occasion: string): Promise<void>;
  picked: Emitter<number | undefined>;
}

/** "Why?": the value of every block on one bar of the backtest, with a strip to step through the bars. */
export function createWhy(context: EngineContext, backtester: Backtester): Why {
  const { model, stage, call, t } = context;
  const mark = createOverlay(model.workspace);
  const nextSignal = latestOnly(context.signal);
  const picked = new Emitter<number | undefined>();
  const caption = h('span', { role: 'status' });
  let current: { bar: number; time: number; occasion?: string } | undefined;

  const show = async (): Promise<void> => {
    const signal = nextSignal();
    const { outcome, isStale } = backtester;
    // Other prices or dates may have put another time on that bar.
    if (current && outcome && outcome.study.bars.time[current.bar - outcome.study.start] !== current.time)
      current = undefined;
    strip.hidden = !current;
    picked.emit(current?.bar);
    if (!current || !outcome || isStale) {
      setText(caption, t('No values while the backtest is out of date'));
      return mark([]);
    }
    const { bar, time, occasion } = current;
    const branches = branchesOf(model.analysis, model.workspace).filter(
      ({ valueCode, block }) => valueCode && visibleSpot(block) === block,
    );
    try {
      const codes = branches.map(({ valueCode }) => valueCode!);
      const { readings, outcomes } = await call('explain', [outcome.job, bar, codes], { signal });
      const blocks = branches.map(({ block }) => block);
      mark(valueChips(blocks, readings, t));
      const { symbol, timing, result } = outcome.study;
      const moment = t('Values at the close of {time}', { time: shortTime(time, timing) });
      setText(
        caption,
        [isPortfolio(result) && symbol, moment, occasion, ...outcomes].filter(Boolean).join(' · '),
      );
    } catch (error) {
      if (signal.aborted) return;
      mark([]);
      setText(caption, messageOf(error));
    }
  };
  const pick: Why['pick'] = (bar, occasion) => {
    const { start = 0, bars } = backtester.outcome?.study ?? {};
    const time = bars?.time[bar - start];
    if (time === undefined) return;
    current = { bar, time, occasion };
    show();
  };
  const hide = (): void => {
    current = undefined;
    show();
  };

  const strip = h(
    'section',
    { class: 'sb-why', hidden: true, 'aria-label': t('Why?') },
    iconButton('back', t('Previous bar'), () => pick(current!.bar - 1)),
    iconButton('forward', t('Next bar'), () => pick(current!.bar + 1)),
    caption,
    iconButton('close', t('Hide the values'), hide),
  );
  stage.append(strip);
  let shownFor: unknown;
  backtester.changed.on(() => {
    const fresh = !backtester.isStale && backtester.outcome;
    if (!current || fresh === shownFor) return void (shownFor = fresh);
    shownFor = fresh;
    current.occasion = undefined;
    show();
  });
  model.changed.on(() => current && show());
  model.opened.on(hide);
  const pickFor: Why['pickFor'] = async (symbol, bar, occasion) => {
    await backtester.show(symbol);
    if (backtester.outcome?.study.symbol === symbol) pick(bar, occasion);
  };
  return { pick, pickFor, picked };
}
