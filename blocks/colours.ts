import { StrategyError } from '../language/errors';
import { own, preview } from '../language/json';
import { folded } from '../language/spelling';

export const RULES_CATEGORY = 'Rules';
export const LITERALS_CATEGORY = 'Literals';
export const UNKNOWN_COLOUR = '#6b7280';

const RULE_COLOUR = '#334155';
// Chosen so that the usual category names land far apart on the colour wheel.
const HUE_SEED = 1415789;
// WCAG asks for 4.5; the margin covers rounding to whole channel values.
const CONTRAST_WITH_WHITE = 4.8;

export function hashOf(text: string, seed: number = 0): number {
  let hash = 0x811c9dc5 ^ seed;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash ^ (hash >>> 15)) >>> 0;
}

function channelsOf(hue: number, saturation: number, lightness: number): number[] {
  return [0, 8, 4].map((offset) => {
    const sector = (offset + hue / 30) % 12;
    return (
      lightness -
      saturation * Math.min(lightness, 1 - lightness) * Math.max(-1, Math.min(sector - 3, 9 - sector, 1))
    );
  });
}

function contrastWithWhite(channels: number[]): number {
  const [red, green, blue] = channels.map((value) =>
    value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4,
  );
  return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05);
}

/** A colour that depends on the name alone, and is as light as white text allows. */
export function colourOf(category: string, chosen: Record<string, string> = {}): string {
  const colour = own(chosen, category);
  if (colour !== undefined) {
    if (/^#([\da-f]{3}){1,2}$/i.test(colour)) return colour;
    throw new StrategyError('invalid-colour', `The colour of ${preview(category)} must look like #1a2b3c.`);
  }
  if (category === RULES_CATEGORY) return RULE_COLOUR;
  const hue = hashOf(folded(category), HUE_SEED) % 360;
  let lightness = 0.56;
  while (contrastWithWhite(channelsOf(hue, 0.66, lightness)) < CONTRAST_WITH_WHITE) lightness -= 0.01;
  const hex = channelsOf(hue, 0.66, lightness).map((value) =>
    Math.round(value * 255)
      .toString(16)
      .padStart(2, '0'),
  );
  return `#${hex.join('')}`;
}

/** `colourOf` with an integrator's choices, which remembers its answers. A bad choice throws at once. */
export function palette(chosen: Record<string, string> = {}): (category: string) => string {
  const known = new Map(Object.keys(chosen).map((category) => [category, colourOf(category, chosen)]));
  return (category) => known.get(category) ?? known.set(category, colourOf(category)).get(category)!;
}
