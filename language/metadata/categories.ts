import type { Diagnostic } from '../errors';
import type { Operator } from '../operator';
import { folded } from '../spelling';

function tidy(name: string): string {
  return name.trim().replace(/\s+/g, ' ');
}

/** Names that differ in case or spaces become the most used spelling; a tie goes to the tidiest, then the first. */
function unify(operators: Operator[], key: 'category' | 'group', diagnostics: Diagnostic[]): void {
  const votes = new Map<string, Map<string, number>>();
  for (const { [key]: written = '' } of operators) {
    const spellings = votes.get(folded(written)) ?? new Map<string, number>();
    const weight = 1 + (written === tidy(written) ? 1e-5 : 0) + (/^\p{Lu}/u.test(written) ? 1e-6 : 0);
    votes.set(folded(written), spellings.set(tidy(written), (spellings.get(tidy(written)) ?? 0) + weight));
  }
  const winners = new Map(
    [...votes].map(([name, spellings]) => [name, [...spellings].sort((a, b) => b[1] - a[1])[0][0]]),
  );
  for (const operator of operators) {
    const written = operator[key];
    if (!written?.trim()) continue;
    const winner = (operator[key] = winners.get(folded(written))!);
    if (winner === written) continue;
    const message = `The ${key} ${JSON.stringify(written)} was read as ${JSON.stringify(winner)}.`;
    diagnostics.push({
      severity: 'warning',
      code: `${key}-spelling`,
      operator: operator.name,
      path: key,
      message,
    });
  }
}

export function unifyCategories(operators: Operator[], diagnostics: Diagnostic[]): void {
  unify(operators, 'category', diagnostics);
  unify(operators, 'group', diagnostics);
  const other = operators.find(({ category }) => folded(category) === 'other')?.category ?? 'Other';
  for (const operator of operators) if (!operator.category.trim()) operator.category = other;
}
