import { dataNotes } from '../data-notes';
import { shortageMessage } from '../evaluator';
import { fixed } from './report';
import type { Run } from './run';

/** More of an entry's money than this, left over by whole shares, is worth a note. */
const IDLE_SHARE = 0.1;

function warmUpNotes({ rules, evaluator, end }: Run): string[] {
  const shortages = evaluator.shortages.map((shortage) => `${shortageMessage(shortage)} It never warmed up.`);
  const cold = Object.entries(rules).filter(([, series]) => series.warmUp >= end);
  return [...cold.map(([rule]) => `The rule "${rule}" never had enough history.`), ...shortages];
}

function moneyNotes({ account: { idleShare, hasBorrowed } }: Run): string[] {
  const notes: string[] = [];
  if (idleShare > IDLE_SHARE) {
    notes.push(
      `Whole shares left up to ${fixed(100 * idleShare, 0)}% of an entry's money idle. Allow fractional shares, or start with more cash.`,
    );
  }
  if (hasBorrowed)
    notes.push('The size is above 100%, so the run borrows money, without interest or a margin call.');
  return notes;
}

/** What qualifies a result, whether or not it has trades. */
export function runNotes(run: Run): string[] {
  const { clock, run: state } = run.evaluator.frame;
  const { time } = clock.bars;
  return [
    ...warmUpNotes(run),
    ...moneyNotes(run),
    ...dataNotes(state, time[run.start] + 1, time[run.end - 1]),
  ];
}
