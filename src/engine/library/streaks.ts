import { deriveEach, type Numbers } from '../series';

/** True where the condition held on each of the last bars, false where it failed on one, else missing. */
export function heldFor(condition: Numbers, bars: number): Numbers {
  let lastFalse = -Infinity;
  let lastMissing = -1;
  const valueOn = (bar: number): number => {
    const value = condition.data[bar];
    if (value === 0) lastFalse = bar;
    else if (value !== value) lastMissing = bar;
    if (bar - lastFalse < bars) return 0;
    return bar - lastMissing < bars ? NaN : 1;
  };
  return deriveEach([condition], bars - 1, valueOn, 'boolean');
}

/** 0 on a bar where the condition is true; missing until it first is. */
export function barsSince(condition: Numbers): Numbers {
  let lastTrue = NaN;
  return deriveEach([condition], 0, (bar) => bar - (condition.data[bar] ? (lastTrue = bar) : lastTrue));
}
