import { backgroundOf } from './background';
import type { RunState } from './frame';
import { stampsNote, type Timeline } from './time/timeline';

const LISTED_ODDITIES = 3;

function oddityNotes({ bars, symbol }: Timeline, from: number, to: number): string[] {
  const crossed = (backgroundOf(bars).oddities ?? []).filter(({ time }) => time >= from && time <= to);
  const notes = crossed.slice(0, LISTED_ODDITIES).map(({ message }) => `${symbol}: ${message}`);
  if (crossed.length > LISTED_ODDITIES)
    notes.push(
      `${symbol} has ${crossed.length - LISTED_ODDITIES} more splits, jumps or bad ticks in this period.`,
    );
  return notes;
}

/** What a run's reader should know of the prices that it used, between two times. */
export function dataNotes({ timelines, notes }: RunState, from: number, to: number): string[] {
  const ofSymbols = [...timelines.values()].flatMap((timeline) => {
    const stamps = stampsNote(timeline);
    return [...(stamps ? [`${timeline.symbol}: ${stamps}`] : []), ...oddityNotes(timeline, from, to)];
  });
  return [...notes, ...ofSymbols];
}
