import { own } from '../../../language/json';

/** Gives the integrator's wording for a text, with its `{placeholders}` filled in. */
export type Translate = (text: string, values?: Record<string, string | number>) => string;

export function translator(wording: Record<string, string> | undefined): Translate {
  return (text, values) =>
    (own(wording, text) ?? text).replace(/\{(\w+)\}/g, (whole, name: string) =>
      String(own(values, name) ?? whole),
    );
}
