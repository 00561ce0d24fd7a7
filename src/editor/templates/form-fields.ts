export const TICKER = ['equity symbol'];

export function number(value: number, tooltip: string, constraints: string[] = []): object {
  return { type: 'number', tooltip, input: { type: 'number', default: value, constraints } };
}

export function bars(value: number, tooltip: string): object {
  return number(value, tooltip, ['positive', 'integer']);
}

export function text(value: string, tooltip: string, constraints: string[] = ['not empty']): object {
  return { type: 'string', tooltip, input: { type: 'text', default: value, constraints } };
}
