/** What the lines above a table say about it. Headers wrap and interleave, so only plain signs are taken. */
export interface HeaderHints {
  /** What the counts are multiplied by; undefined if the header leaves that open. */
  readonly scale: number | undefined;
  readonly inMonths: boolean;
  /** The "exercisable" columns stand before the "outstanding" ones. */
  readonly exercisableFirst: boolean;
  readonly termBeforeStrike: boolean | undefined;
}

const SCALE = /thousands|millions|\b000'?’?s\b|\([$'’]?000\)/gi;
const OF_COUNTS = /(?:shares|options|number|outstanding|exercisable)(?: (?:are|amounts|and [a-z ]+))?[ (,]*(?:in )?$/i;
const OF_MONEY = /(?:value|dollars|\$)[ (,]*(?:in )?$/i;
/** "Except share data" leaves the counts unscaled, and "except per share data" does not. */
const EXCEPT_COUNTS = /^[ ,]*except (?:for )?(?:(?:the )?number of |per[ -]share and )?(?:share|option)s?\b(?! price)/i;
const EXCEPT_PRICES = /^[ ,]*except/i;

export function readHeader(header: string): HeaderHints {
  const isBefore = (first: RegExp, second: RegExp): boolean | undefined => {
    const line = header.split("\n").find((text) => first.test(text) && second.test(text));
    return line === undefined ? undefined : line.search(first) < line.search(second);
  };
  return {
    scale: scaleIn(header),
    inMonths: /\(months\)|in months\b/i.test(header),
    exercisableFirst: isBefore(/exercisable/i, /outstanding/i) ?? false,
    termBeforeStrike: isBefore(/\b(?:life|term|remaining)\b/i, /(?<!range of (?:exercise )?)\b(?:price|strike)\b/i),
  };
}

/** "In thousands" is often said of the intrinsic value alone, so it counts only where it cannot be that. */
function scaleIn(header: string): number | undefined {
  const readings = [...header.matchAll(SCALE)].flatMap(({ 0: word, index }) => {
    const [before, after] = [header.slice(Math.max(0, index - 60), index), header.slice(index + word.length)];
    const scale = /million/i.test(word) ? 1e6 : 1e3;
    if (OF_COUNTS.test(before)) return [scale];
    if (OF_MONEY.test(before) || word.includes("$") || EXCEPT_COUNTS.test(after)) return [];
    return [EXCEPT_PRICES.test(after) || !/intrinsic|value/i.test(header) ? scale : undefined];
  });
  const certain = [...new Set(readings.filter((scale) => scale !== undefined))];
  return readings.length === 0 ? 1 : certain.length === 1 ? certain[0] : undefined;
}
