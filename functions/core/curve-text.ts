import { InputError } from "../../src/errors";
import type { CurvePoint } from "../../src/market/curve";
import { showCell } from "./cells";
import { parseNumber } from "./number-text";

const MAX_POINTS = 200;
const MAX_YEARS = 100;
const MATURITY = /^(\d+(?:[.,]\d+)?|\.\d+)[ -]?(d|days?|w|wks?|weeks?|m|mos?|months?|y|yrs?|years?)(?![a-z])/i;
const UNITS_PER_YEAR: Record<string, number> = { d: 365, w: 365 / 7, m: 12, y: 1 };

/** Whether text starts like a curve, with a maturity. */
export function looksLikeCurve(text: string): boolean {
  return MATURITY.test(text.trim());
}

/** The years in a maturity such as "6m", "1.5 Mo" or "10 years". */
export function parseMaturity(text: string): number | undefined {
  const split = splitMaturity(text.trim());
  return split?.rest === "" ? split.years : undefined;
}

/** Reads "1y 1.78%; 2y 2.53%". It checks the form only; bounds are the argument's. */
export function parseCurve(text: string): CurvePoint[] {
  const entries = text.split(/[;\n]|(?<=%),|,(?=\s)/).filter((entry) => entry.trim() !== "");
  if (entries.length > MAX_POINTS) {
    throw new InputError(`it has ${entries.length} points, and the limit is ${MAX_POINTS}.`);
  }
  return entries.map((entry) => {
    const split = splitMaturity(entry.trim());
    // No rate has a thousands separator, so a comma here is always a decimal mark.
    const value = split && parseNumber(split.rest.replace(/^[:=]/, "").replace(",", "."), ".");
    if (!split || value === undefined) {
      throw new InputError(`${showCell(entry)} is not a maturity and a level. Write a curve like "6m 4.2%; 5y 3.9%".`);
    }
    if (split.years > MAX_YEARS) throw new InputError(`${showCell(entry)} is beyond the limit of ${MAX_YEARS} years.`);
    return { years: split.years, value };
  });
}

/** Curve text that `parseCurve` reads back to ten significant digits. */
export function formatCurve(points: readonly CurvePoint[]): string {
  const tidy = (value: number): number => Number(value.toPrecision(10));
  return points
    .map(({ years, value }) => {
      const maturity = years < 1 || !Number.isInteger(tidy(years * 4)) ? `${tidy(years * 12)}m` : `${tidy(years)}y`;
      return `${maturity} ${tidy(value * 100)}%`;
    })
    .join("; ");
}

function splitMaturity(text: string): { years: number; rest: string } | undefined {
  const match = MATURITY.exec(text);
  if (!match) return undefined;
  const years = Number(match[1].replace(",", ".")) / UNITS_PER_YEAR[match[2][0].toLowerCase()];
  return { years, rest: text.slice(match[0].length).trim() };
}
