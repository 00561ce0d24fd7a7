/** Edits between two words; swapping two neighbours counts as one. */
function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
      }
    }
    beforeLast = last;
    last = row;
  }
  return last[b.length];
}

/** A name without its case and spaces. */
export function folded(name: string): string {
  return name.toLowerCase().replace(/\s+/g, '');
}

/** The candidates that are fewest edits from `word`, if that is at most `reach`. */
export function nearest(word: string, candidates: Iterable<string>, reach: number): string[] {
  const wanted = folded(word);
  let best: string[] = [];
  if (wanted.length > 100) return best;
  for (const candidate of candidates) {
    const other = folded(candidate);
    if (Math.abs(other.length - wanted.length) > reach) continue;
    const distance = editDistance(wanted, other);
    if (distance < reach) {
      best = [];
      reach = distance;
    }
    if (distance === reach) best.push(candidate);
  }
  return best;
}

/** The one candidate that `word` is a misspelling of. */
export function singleReading(word: string, candidates: Iterable<string>): string | undefined {
  const readings = nearest(word, candidates, word.length > 5 ? 2 : 1);
  return readings.length === 1 ? readings[0] : undefined;
}

/** A sentence to append to a message, or nothing when no name is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const [name] = nearest(word, candidates, Math.max(1, Math.min(4, Math.floor(word.length / 2))));
  return name === undefined ? '' : ` Did you mean ${JSON.stringify(name)}?`;
}
