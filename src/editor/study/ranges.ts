import { StrategyError } from '../../../language/errors';

const MOST_STEPS = 50;

export function stepsBetween(from: number, to: number, step: number): number[] {
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(step > 0 && to >= from))
    throw new StrategyError(
      'bad-range',
      'A range needs numbers, a step above 0, and an end that is not before its start.',
    );
  if (count > MOST_STEPS)
    throw new StrategyError(
      'limit',
      `That makes ${count} values, past the limit of ${MOST_STEPS}. Take a larger step.`,
    );
  return Array.from({ length: count }, (_, index) => Number((from + index * step).toPrecision(12)));
}

/** About seven round steps around a value. */
export function rangeAround(value: number): [from: number, to: number, step: number] {
  const rough = Math.abs(value) / 6 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const round = [5, 2, 1].find((factor) => factor * power <= rough * 1.01)! * power;
  let step = round;
  if (Number.isInteger(value)) step = Math.abs(value) > 3 ? Math.max(1, round) : 1;
  const from = value > 0 && value - 3 * step <= 0 ? Math.min(value, step) : value - 3 * step;
  return [from, value + 3 * step, step].map((number) => Number(number.toPrecision(12))) as [
    number,
    number,
    number,
  ];
}
