import { fixed, shortTime } from '../../engine/backtest/report';
import type { Sweep, Trial } from '../../engine/backtest/sweep';
import { button, note, table } from '../ui/controls';
import { h, type Child } from '../ui/dom';
import type { Translate } from '../ui/translate';

export interface SweepView {
  sweep: Sweep;
  /** The values of each dial. */
  axes: number[][];
  /** One set of values for each outcome, with the first dial turning fastest. */
  choices: number[][];
  rankBy: 'returnPct' | 'sharpe';
  apply(values: number[]): void;
}

const RANKED = 5;

/** A heat map of the first part of the history, and the best few with how they did on the held-out rest. */
export function sweepResults({ sweep, axes, choices, rankBy, apply }: SweepView, t: Translate): Child[] {
  const scoreOf = (trial: Trial): number => trial[rankBy] ?? NaN;
  const shown = (trial: Trial): string => {
    if (Number.isNaN(scoreOf(trial))) return '–';
    return rankBy === 'sharpe' ? fixed(scoreOf(trial)) : `${fixed(scoreOf(trial), 1)}%`;
  };
  const tried = sweep.outcomes.flatMap((outcome, index) =>
    'error' in outcome ? [] : [{ ...outcome, values: choices[index] }],
  );
  const ranked = tried
    .filter(({ training }) => !Number.isNaN(scoreOf(training)))
    .sort((a, b) => scoreOf(b.training) - scoreOf(a.training));
  const largest = Math.max(...ranked.map(({ training }) => Math.abs(scoreOf(training))), 1e-9);

  const cell = (index: number): HTMLElement => {
    const outcome = sweep.outcomes[index];
    const values = choices[index];
    if ('error' in outcome) return h('span', { title: outcome.error }, '⚠');
    const label = t('Apply {values}: {first} on the first part, {rest} held out', {
      values: values.join(', '),
      first: shown(outcome.training),
      rest: shown(outcome.heldOut),
    });
    const element = button(
      `${values === ranked[0]?.values ? '★ ' : ''}${shown(outcome.training)}`,
      () => apply(values),
      { class: 'sb-heat', title: label, 'aria-label': label },
    );
    const strength = scoreOf(outcome.training) / largest || 0;
    element.style.background = `rgb(${strength < 0 ? '239 68 68' : '34 197 94'} / ${Math.abs(strength) * 0.45})`;
    return element;
  };
  const [across, down = [undefined]] = axes;
  const rows = down.map((value, row) => [
    value === undefined ? t('Result') : String(value),
    ...across.map((_, column) => cell(row * across.length + column)),
  ]);
  const heatMap = table(
    t('Results on the first part'),
    [axes.length > 1 ? t('Second \\ first') : t('Value'), ...across.map(String)],
    rows,
  );
  const best = ranked.slice(0, RANKED).map(({ values, training, heldOut }) => [
    values.join(', '),
    shown(training),
    String(training.tradeCount),
    h('strong', '', shown(heldOut)),
    String(heldOut.tradeCount),
    button(t('Apply'), () => apply(values), {
      'aria-label': t('Apply {values}', { values: values.join(', ') }),
    }),
  ]);
  const failure = sweep.outcomes.find((outcome) => 'error' in outcome);
  const time = shortTime(new Date(sweep.splitTime).toISOString());
  return [
    note(
      t(
        'Ranked on the first 70% of the history, before {time}. The held-out rest had no say, so it is the fairer guide. Click a result to apply it.',
        { time },
      ),
    ),
    h('div', 'sb-heat-map', heatMap),
    failure && h('p', 'sb-complaint', `⚠ ${failure.error}`),
    best.length &&
      table(
        t('The best choices'),
        [t('Values'), t('First part'), t('Trades'), t('Held out'), t('Trades held out'), t('Choice')],
        best,
      ),
  ];
}
