// Given more, as given Infinity, a timer fires at once.
const LONGEST_DELAY = 2 ** 31 - 1;

/** Calls `onTimeUp` after a time limit in milliseconds. A limit of 25 days or more is none. */
export function startTimeLimit(
  limit: number,
  onTimeUp: () => void,
): ReturnType<typeof setTimeout> | undefined {
  return limit <= LONGEST_DELAY ? setTimeout(onTimeUp, limit) : undefined;
}
