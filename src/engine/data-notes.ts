import { backgroundOf } from './background';
import type { RunState } from './frame';
import { listOfNames } from './market';
import { stampsNote, type Timeline } from './time/timeline';

const LISTED_ODDITIES = 3;

const LISTED_NOTES = 12;

/** A universe can have a note for each of its symbols. */
export function fewOf(notes: string[], what: string): string[] {
  if (notes.length <= LISTED_NOTES + 1) return notes;
  return [...notes.slice(0, LISTED_NOTES), `There are ${notes.length - LISTED_NOTES} more such ${what}.`];
}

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
  const madeUp = [...timelines.values()]
    .filter(({ bars }) => backgroundOf(bars).isMadeUp)
    .map(({ symbol }) => symbol);
  const label = madeUp.length
    ? [`These prices are made up, and say nothing about any real market: ${listOfNames(madeUp)}.`]
    : [];
  return [...label, ...fewOf([...notes], 'notes on values'), ...fewOf(ofSymbols, 'notes on prices')];
}
