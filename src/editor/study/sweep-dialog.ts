import type * as Blockly from 'blockly/core';
import { readNumber } from '../../../blocks/field-text';
import { jobOf } from '../backtest/backtester';
import type { EngineContext } from '../data/engine-context';
import { button, labelled, note, optionElements } from '../ui/controls';
import { openDialog } from '../ui/dialog';
import { fill, h } from '../ui/dom';
import { latestOnly } from '../ui/events';
import { dialsOf, rulesWith, turnDials, type Dial } from './dials';
import { rangeAround, stepsBetween } from './ranges';
import { sweepResults, type SweepView } from './sweep-results';

interface Axis {
  element: HTMLElement;
  dial(): Dial | undefined;
  values(): number[];
}

/** With no dial to start on, the axis is optional. */
function createAxis({ t }: EngineContext, label: string, dials: Dial[], start?: Dial): Axis {
  const options = dials.map((dial, index): [string, string] => [
    dial.places.length > 1
      ? t('{label} ({count} places)', { label: dial.label, count: dial.places.length })
      : dial.label,
    String(index),
  ]);
  const inputs = [0, 1, 2].map(() => h('input', { inputmode: 'decimal', autocomplete: 'off' }));
  const dial = (): Dial | undefined => (select.value ? dials[Number(select.value)] : undefined);
  const suggest = (): void =>
    inputs.forEach((input, index) =>
      Object.assign(input, { disabled: !dial(), value: dial() ? rangeAround(dial()!.value)[index] : '' }),
    );
  const select = h(
    'select',
    { value: start && String(dials.indexOf(start)), onchange: suggest },
    ...optionElements(start ? options : [[t('None'), ''], ...options]),
  );
  suggest();
  const fields = [t('From'), t('To'), t('Step')].map((text, index) => labelled(text, inputs[index]));
  const numbers = (): number[] => inputs.map(({ value }) => readNumber(value) ?? NaN);
  return {
    element: h(
      'div',
      { class: 'sb-axis', role: 'group', 'aria-label': label },
      labelled(label, select),
      ...fields,
    ),
    dial,
    values: () => stepsBetween(...(numbers() as [number, number, number])),
  };
}

/** "Try a range": backtests each value of one or two numbers. It starts on a number of `block`, where given. */
export function openSweepDialog(context: EngineContext, block?: Blockly.Block): void {
  const { model, data, call, notices, t } = context;
  const { analysis } = model;
  const { settings } = jobOf(context);
  const dials = dialsOf(model);
  if (!dials.length) throw new Error(t('The rules have no number to try a range on.'));
  const start = dials.find(({ places }) => places.some((place) => place.block === block)) ?? dials[0];
  const axes = [
    createAxis(context, t('First number'), dials, start),
    createAxis(context, t('Second number'), dials),
  ];
  const output = h('div', 'sb-sweep-output');
  const rankBy = h(
    'select',
    { onchange: () => render?.() },
    ...optionElements([
      [t('Return'), 'returnPct'],
      [t('Sharpe ratio'), 'sharpe'],
    ]),
  );
  let render: (() => void) | undefined;

  const run = async (): Promise<false> => {
    const used = axes.filter((axis) => axis.dial());
    const chosen = used.map((axis) => axis.dial()!);
    const values = used.map((axis) => axis.values());
    if (chosen[0] === chosen[1]) throw new Error(t('Choose two different numbers.'));
    const choices = values[1]
      ? values[1].flatMap((second) => values[0].map((first) => [first, second]))
      : values[0].map((first) => [first]);
    const signal = nextSignal();
    const bar = h('progress', { max: 1, value: 0, 'aria-label': t('Progress') });
    const stop = (): void => {
      nextSignal();
      fill(output, note(t('Stopped.')));
    };
    render = undefined;
    fill(
      output,
      h(
        'div',
        'sb-row',
        bar,
        note(t('Trying {count} choices…', { count: choices.length })),
        button(t('Stop'), stop),
      ),
    );
    const apply = (choice: number[]): void => {
      dialog.close();
      turnDials(chosen, choice);
      notices.show(t('Applied {values}.', { values: choice.join(', ') }));
    };
    try {
      await data.ready;
      const variants = choices.map((choice) => rulesWith(analysis, chosen, choice));
      const sweep = await call('sweep', [variants, settings], {
        signal,
        timeLimit: undefined,
        onProgress: (done) => (bar.value = done),
      });
      render = () =>
        fill(
          output,
          ...sweepResults(
            { sweep, axes: values, choices, rankBy: rankBy.value as SweepView['rankBy'], apply },
            t,
          ),
        );
      render();
    } catch (error) {
      if (signal.aborted) return false;
      fill(output);
      throw error;
    }
    return false;
  };
  const dialog = openDialog(context, {
    title: t('Try a range'),
    wide: true,
    body: [
      ...axes.map(({ element }) => element),
      h('div', 'sb-form', labelled(t('Rank by'), rankBy)),
      output,
    ],
    submit: [t('Run'), run],
  });
  const nextSignal = latestOnly(dialog.signal);
}
