import { StrategyError, type Diagnostic } from '../errors';
import type { Operator } from '../operator';
import { readOperator } from './read-operator';

/** Reads each entry on its own, so that a broken operator leaves out only itself. */
export function readOperators(
  entries: [string, unknown][],
  customConstraints: string[],
  diagnostics: Diagnostic[],
): Operator[] {
  const operators: Operator[] = [];
  for (const [name, source] of entries) {
    const repairs: Diagnostic[] = [];
    try {
      operators.push(
        readOperator(name, source, customConstraints, (code, path, message) =>
          repairs.push({ severity: 'warning', code, operator: name, path, message }),
        ),
      );
      diagnostics.push(...repairs);
    } catch (error) {
      if (!(error instanceof StrategyError)) throw error;
      const { code, path = '', message } = error;
      diagnostics.push({
        severity: 'error',
        code,
        operator: name,
        path,
        message: `${message} The operator is left out.`,
      });
    }
  }
  return operators;
}
