// RE2 itself is too large for the editor's first load, and the checker needs only to know what it would refuse.

const LONGEST_PATTERN = 1000;
const MOST_REPEATS = 1000;
const QUOTED = /\\Q(.*?)(?:\\E|$)/y;
const CLASS_ESCAPE =
  /\\(?:[dDsSwW]|[pP](?:[CLMNPSZ]|\{\^?[A-Z]\w*\}))|\[:\^?(?:alnum|alpha|ascii|blank|cntrl|digit|graph|lower|print|punct|space|upper|word|xdigit):\]/y;
const CHARACTER =
  /\\(?:[afnrtv]|0[0-7]{0,2}|[1-7][0-7]{1,2}|x[\da-fA-F]{2}|[xu]\{[\da-fA-F]+\}|u[\da-fA-F]{4}|c[A-Za-z]|[^1-7pPEQAbBzdDsSwW])|[^\\]/uy;
const ANCHOR = /\\[AbBz]/y;
const FLAGS = /\(\?(?:[imsU]*-[imsU]+|[imsU]*)([:)])/y;
const GROUP = /\((?:\?P?<(\w+)>|(?!\?))/y;
const REPEAT = /(?:[*+?]|\{(0|[1-9]\d*)(?:,(0|[1-9]\d*)?)?\})\??/y;

/** Whether RE2 takes a pattern. Unlike JavaScript it has no lookaround or backreferences, and takes flags such as `(?i)`. */
export function isRe2Pattern(pattern: string): boolean {
  const names = new Set<string>();
  let at = 0;
  let depth = 0;
  let canRepeat = false;
  let repeatEnd = -1;

  const take = (token: RegExp): RegExpExecArray | null => {
    token.lastIndex = at;
    const match = token.exec(pattern);
    if (match) at = token.lastIndex;
    return match;
  };
  const readClass = (): boolean => {
    for (let isFirst = true; isFirst || !take(/\]/y); isFirst = false) {
      if (take(CLASS_ESCAPE)) continue;
      const low = take(CHARACTER)?.[0];
      const high = take(/-(?!\])/y) ? take(CHARACTER)?.[0] : low;
      if (!low || !high || (low.length === 1 && high.length === 1 && high < low)) return false;
    }
    return true;
  };
  const readOpening = (): boolean => {
    const flags = take(FLAGS);
    if (flags?.[1] === ')') return true;
    const group = flags ? [] : take(GROUP);
    if (!group || names.has(group[1])) return false;
    if (group[1]) names.add(group[1]);
    depth++;
    canRepeat = false;
    return true;
  };
  const readNext = (): boolean => {
    const followsRepeat = at === repeatEnd;
    const repeat = take(REPEAT);
    if (repeat) {
      const [, least = 0, most = least] = repeat;
      repeatEnd = at;
      return canRepeat && !followsRepeat && +least <= +most && +most <= MOST_REPEATS;
    }
    if (pattern[at] === '(') return readOpening();
    const quoted = take(QUOTED);
    canRepeat = quoted ? canRepeat || quoted[1] !== '' : pattern[at] !== '|';
    if (quoted) return true;
    if (take(/\)/y)) return --depth >= 0;
    if (take(/\[\^?\]/y)) return true;
    return take(/\[\^?/y) ? readClass() : !!(take(ANCHOR) ?? take(CLASS_ESCAPE) ?? take(CHARACTER));
  };

  if (pattern.length > LONGEST_PATTERN) return false;
  while (at < pattern.length) if (!readNext()) return false;
  return depth === 0;
}
