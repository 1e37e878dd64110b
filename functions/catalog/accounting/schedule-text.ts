import { type Schedule, showUnits, sum } from "../../../src/accounting/vesting";
import { InputError, showNumber } from "../../../src/errors";
import { parseNumber } from "../../core/number-text";
import { type DateOrder, parseDate } from "../../tables/date-text";

const MAX_MONTHS = 600;
const MAX_LISTED_DATES = 600;
const LONGEST_WORDING = 1000;
/** Shares such as 33.33/33.33/33.33 are meant as a whole. */
const PERCENT_SLACK = 0.0201;
/** Percentages count in ten-thousandths, which makes them whole weights. */
const PERCENT_WEIGHT = 10_000;

const EXAMPLES =
  'Write it like "3y cliff", "4y monthly, 1y cliff", "50/25/25 annual" or "2026-01-31: 100; 2027-01-31: 50".';
const IMMEDIATE =
  /^(?:vest(?:s|ed|ing)? )?(?:immediate(?:ly)?|(?:fully |100% )?vested(?: (?:at|on) grant)?|(?:at|on) grant)(?: vesting)?$/;
const NUMBER_WORDS = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");
const FREQUENCIES: readonly (readonly [words: RegExp, months: number])[] = [
  [/\b(?:semi ?annual(?:ly)?|half ?yearly)\b/g, 6],
  [/\b(?:annual(?:ly)?|yearly|(?:per|each|every) year)\b/g, 12],
  [/\b(?:quarterly|(?:per|each|every) quarter)\b/g, 3],
  [/\b(?:monthly|(?:per|each|every) month)\b/g, 1],
];
const LENGTH = /(\d+(?:\.\d+)?) ?(y|yrs?|years?|m|mos?|mths?|months?|q|quarters?)\b/g;
const SHARE = String.raw`(\d+(?:\.\d+)?%|\d+/\d+)`;
const FILLER =
  /\b(?:vest(?:s|ing)?|over|for|with|w|and|a|in|equal(?:ly)?|instal?lments|graded|ratabl[ey]|rest|remainder|the)\b/g;

/** A share of the grant, as a fraction in whole numbers. */
type Share = readonly [numerator: number, denominator: number];
interface Instalment {
  readonly month: number;
  readonly share: Share;
}

/** What a wording says, before it is checked. Lengths are in months. */
interface Clauses {
  readonly lumps: Instalment[];
  readonly every?: number;
  readonly cliff?: number;
  readonly length?: number;
  /** The length counts from the last lump, not from the start. */
  readonly follows: boolean;
  readonly shares?: string;
}

/** Reads a vesting schedule as people say it. A refusal is worded to follow `schedule is "…", `. */
export function parseSchedule(text: string, dateOrder?: DateOrder): Schedule {
  if (/\d{4}[-/.]\d\d?[-/.]\d|\d[-/.]\d\d?[-/.]\d{4}|[a-z]{3}[-,. \d]+\d{4}\b/i.test(text))
    return listedDates(text, dateOrder);
  if (text.length > LONGEST_WORDING) throw unreadable();
  const plain = normalized(text);
  if (IMMEDIATE.test(plain)) return { months: [0], weights: [1] };
  const clauses = clausesOf(plain);
  const instalments = instalmentsOf(clauses);
  const { cliff = 0 } = clauses;
  const last = instalments.at(-1)!.month;
  if (last > MAX_MONTHS) throw tooLong();
  if (cliff > last) throw new InputError(`whose cliff of ${cliff} months comes after its end at ${last} months.`);
  const weights = wholeWeights(instalments.map(({ share }) => share));
  return { months: instalments.map(({ month }) => Math.max(month, cliff)), weights };
}

/** Lower case, with every length as "48m" and every frequency as "every 3m". */
function normalized(text: string): string {
  let plain = text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/(?<=[a-z\d])[-–](?=[a-z])/g, " ")
    .replace(/[a-z]+/g, (word) => (NUMBER_WORDS.includes(word) ? String(NUMBER_WORDS.indexOf(word)) : word))
    .replace(/(\d),(\d\d?)(?= ?[%/y])/g, "$1.$2")
    .replace(/(?<=[\d%]) ?\/ ?(?=\d)/g, "/")
    .replace(/(\d)(?:th|st|nd|rd)\b/g, "$1")
    .replace(/ %/g, "%");
  for (const [words, months] of FREQUENCIES) plain = plain.replace(words, `every ${months}m`);
  return plain.trim().replace(LENGTH, (length, count: string, unit: string) => {
    const months = Number(count) * (unit[0] === "y" ? 12 : unit[0] === "q" ? 3 : 1);
    if (months > MAX_MONTHS) throw tooLong();
    if (!Number.isInteger(months)) throw new InputError(`but ${length} is not a whole number of months.`);
    return `${months}m`;
  });
}

function clausesOf(plain: string): Clauses {
  let rest = plain;
  const take = (pattern: string): RegExpExecArray | null => {
    const found = new RegExp(String.raw`(?<![\w./%-])(?:${pattern})(?![\w/%])`).exec(rest);
    if (found) rest = `${rest.slice(0, found.index)},${rest.slice(found.index + found[0].length)}`;
    return found;
  };
  const months = (found: RegExpExecArray | null): number | undefined => (found ? Number(found[1]) : undefined);

  const lumps: Instalment[] = [];
  const lump = String.raw`${SHARE} (?:vests? |cliff )?(?:(?:at|after|on) (?:a )?(\d+)m(?: cliff)?|immediate(?:ly)?|(?:at|on) grant)`;
  for (let found = take(lump); found; found = take(lump)) {
    lumps.push({ month: Number(found[2] ?? 0), share: shareOf(found[1]) });
  }
  const every = months(take(String.raw`every (\d+)m`));
  take("(?:no|without) cliff");
  // In "1y cliff 4y" and "4y cliff 1y" alike, the shorter is the cliff.
  const either = take(String.raw`(\d+)m cliff (\d+)m`)
    ?.slice(1)
    .map(Number)
    .sort((first, second) => first - second);
  const cliff =
    either?.[0] ?? months(take(String.raw`cliff (?:at |of |after )?(\d+)m`) ?? take(String.raw`(\d+)m cliff`));
  const length = either?.[1] ?? months(take(String.raw`(\d+)m`));
  const follows = take("then|thereafter") !== null;
  const shares = take(String.raw`\d+(?:\.\d+)?%?(?:/\d+(?:\.\d+)?%?)+|\d+(?:\.\d+)?%`)?.[0];
  if (/[^ ,;+()/.]/.test(rest.replace(FILLER, "")) || every === 0) throw unreadable();
  return { lumps: lumps.sort((first, second) => first.month - second.month), every, cliff, length, follows, shares };
}

function instalmentsOf({ lumps, every, cliff, length, follows, shares }: Clauses): Instalment[] {
  if (every === undefined) {
    if (length !== undefined || shares) throw new InputError(`which does not say how often units vest. ${EXAMPLES}`);
    if (lumps.length > 0) return whole(lumps);
    if (cliff === undefined) throw unreadable();
    return [{ month: cliff, share: [1, 1] }];
  }
  if (follows && cliff !== undefined && length !== undefined) {
    throw new InputError(
      'whose length could count from the start or from the cliff. Write it like "4y monthly, 1y cliff".',
    );
  }
  const start = lumps.at(-1)?.month ?? 0;
  const end = length === undefined ? undefined : length + (follows ? start : 0);
  const periodic = periodicShares(shares, restOf(lumps), end === undefined ? undefined : (end - start) / every);
  const steps = periodic.map((share, index) => ({ month: start + (index + 1) * every, share }));
  if (end !== undefined && steps.at(-1)!.month !== end) {
    throw new InputError(`whose instalments end after ${steps.at(-1)!.month} months, not ${end}.`);
  }
  // A lump that is a run of the instalments is allocated as those, so that both wordings of a cliff agree.
  const isEven = periodic.every((share) => valueOf(share) === valueOf(periodic[0]));
  const pieces = lumps.flatMap((lump) => {
    const count = valueOf(lump.share) / valueOf(periodic[0]);
    return isEven && isWhole(count) && count <= MAX_MONTHS
      ? Array<Instalment>(Math.round(count)).fill({ month: lump.month, share: periodic[0] })
      : [lump];
  });
  return whole([...pieces, ...steps]);
}

/** The shares of the regular instalments: as listed, one share repeated, or what is left in `count` equal parts. */
function periodicShares(shares: string | undefined, rest: Share, count: number | undefined): Share[] {
  if (count !== undefined && !(Number.isInteger(count) && count > 0)) {
    throw new InputError("whose length is not a whole number of instalments.");
  }
  if (shares === undefined) {
    if (count === undefined) throw new InputError(`which does not say how long vesting lasts. ${EXAMPLES}`);
    if (rest[0] <= 0) throw new InputError("which leaves nothing for its instalments.");
    return Array<Share>(count).fill([rest[0], rest[1] * count]);
  }
  const parts = shares.split("/");
  const isFraction = /^[1-9]\/\d+$/.test(shares) && Number(parts[0]) + Number(parts[1]) !== 100;
  if (parts.length > 1 && !isFraction) return parts.map((part) => shareOf(`${parseFloat(part)}%`));
  const share = shareOf(shares);
  const repeats = count ?? Math.max(Math.round(valueOf(rest) / valueOf(share)), 1);
  if (!(repeats <= MAX_MONTHS)) throw tooLong();
  return Array<Share>(repeats).fill(share);
}

function listedDates(text: string, dateOrder: DateOrder | undefined): Schedule {
  const entries = text.split(/[;\n|]|,\s*(?=\d{1,4}[-/.]\d\d?[-/.]\d)/).filter((entry) => entry.trim() !== "");
  if (entries.length > MAX_LISTED_DATES) throw new InputError(`which lists more than ${MAX_LISTED_DATES} dates.`);
  const pairs = entries.map((entry) => {
    const [, written, amount = "100%"] =
      /^([^:=]*?)(?:(?: ?[:=] *|,? +|,)(\d[\d.,']* ?%?))?$/.exec(entry.trim().slice(0, 80)) ?? [];
    const alone = entries.length === 1 ? parseDate(entry) : undefined;
    return { reading: alone ?? parseDate(written ?? ""), amount: alone ? "100%" : amount, entry: entry.trim() };
  });
  const shown = (["dmy", "mdy"] as const).filter((order) =>
    pairs.every(({ reading }) => typeof reading !== "object" || reading[order] !== undefined),
  );
  const order = dateOrder ?? (shown.length === 1 ? shown[0] : undefined);
  const vests = pairs.map(({ reading, amount, entry }) => {
    if (typeof reading === "object" && !order) {
      throw new InputError("whose dates could have the day or the month first. Write them like 2026-01-31.");
    }
    const date = typeof reading === "object" ? reading[order!] : reading;
    const units = parseNumber(amount.replace("%", ""));
    if (date === undefined || units === undefined || entry.length > 80) {
      throw new InputError(`but "${entry.slice(0, 40)}" is not a date and units like "2026-01-31: 100".`);
    }
    return { date, units, isShare: amount.endsWith("%") };
  });
  vests.sort((first, second) => first.date - second.date);
  const dates = vests.map(({ date }) => date);
  if (vests.every(({ isShare }) => !isShare)) return { dates, units: vests.map(({ units }) => units) };
  if (vests.some(({ isShare }) => !isShare))
    throw new InputError("which needs units, or a percentage, for every date.");
  const shares = whole(vests.map(({ units }) => ({ share: shareOf(`${units}%`) })));
  return { dates, weights: wholeWeights(shares.map(({ share }) => share)) };
}

function whole<Item extends { readonly share: Share }>(items: Item[]): Item[] {
  const percent = 100 * sum(items.map(({ share }) => valueOf(share)));
  if (Math.abs(percent - 100) <= PERCENT_SLACK) return items;
  throw new InputError(`which adds up to ${percent < 1e6 ? showUnits(percent) : showNumber(percent)}%, not 100%.`);
}

function shareOf(text: string): Share {
  const [numerator, denominator] = text.split("/").map(parseFloat);
  const share: Share = text.endsWith("%")
    ? [Math.round(numerator * PERCENT_WEIGHT), 100 * PERCENT_WEIGHT]
    : [numerator, denominator];
  if (share[1] === 0 || share.some((part) => part > 1e9)) throw unreadable();
  return reduced(share);
}

function restOf(lumps: readonly Instalment[]): Share {
  return lumps.reduce<Share>(
    ([top, bottom], { share }) => reduced([top * share[1] - share[0] * bottom, bottom * share[1]]),
    [1, 1],
  );
}

function wholeWeights(shares: readonly Share[]): number[] {
  const common = shares.reduce((multiple, [, bottom]) => checked((multiple / gcd(multiple, bottom)) * bottom), 1);
  const weights = shares.map(([top, bottom]) => top * (common / bottom));
  const divisor = weights.reduce(gcd);
  return weights.map((weight) => weight / divisor);
}

function reduced([top, bottom]: Share): Share {
  const divisor = gcd(Math.abs(checked(top)), checked(bottom));
  return [top / divisor, bottom / divisor];
}

function checked(whole: number): number {
  if (Number.isSafeInteger(whole)) return whole;
  throw new InputError("whose fractions are too fine. List its dates and units instead.");
}

function gcd(first: number, second: number): number {
  return second === 0 ? first : gcd(second, first % second);
}

function valueOf([top, bottom]: Share): number {
  return top / bottom;
}

function isWhole(count: number): boolean {
  return count >= 1 && Math.abs(count - Math.round(count)) < 1e-9;
}

function unreadable(): InputError {
  return new InputError(`which is not a vesting schedule. ${EXAMPLES}`);
}

function tooLong(): InputError {
  return new InputError(`which runs past the limit of ${MAX_MONTHS / 12} years.`);
}
