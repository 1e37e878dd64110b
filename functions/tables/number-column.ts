import { showNumber } from "../../src/errors";
import type { Cell } from "../core/cells";
import { type DecimalMark, parseNumber } from "../core/number-text";
import type { Unit } from "../core/parameter";
import type { Unreadable } from "./date-column";
import { halfWidth } from "./date-text";

const PLAIN_WHOLE = /^-?\d{1,15}$/;
/** With three decimals the point could group thousands. */
const PLAIN_DECIMAL = /^-?\d{1,15}\.(?:\d{1,2}|\d{4,20})$/;
const MARK_NAMES = { ".": "point", ",": "comma" };

type Readings = Readonly<Record<DecimalMark, number | undefined>>;

/**
 * Turns a column's text numbers into numbers, with one decimal mark: the `given` one, or the one its cells show.
 * Only when they show none is `markElsewhere` asked. A cell that is no number is left as it is.
 */
export function cleanNumbers(
  cells: readonly Cell[],
  unit: Unit,
  given: DecimalMark | undefined,
  markElsewhere: () => DecimalMark | undefined,
): (Cell | Unreadable)[] {
  const readings = cells.map(readBothWays);
  const isOpen = readings.some((reading) => reading && reading["."] !== reading[","]);
  const mark = given ?? commonerMark(readings) ?? (isOpen ? markElsewhere() : undefined);

  return cells.map((cell, index) => {
    const reading = readings[index];
    if (!reading) return cell;
    const text = String(cell);
    const ownMark = reading["."] === reading[","] ? "." : (mark ?? likelyMark(text, unit));
    if (!ownMark) {
      const fix = 'Add the setting "decimalMark=point" or "decimalMark=comma", or enter it as a number.';
      const either = `${showNumber(reading["."]!)} or ${showNumber(reading[","]!)}`;
      return { reason: `which could be ${either}. ${fix}`, needs: "decimalMark" };
    }
    return reading[ownMark] ?? { reason: `but this column has a decimal ${MARK_NAMES[ownMark]}. Write it that way.` };
  });
}

/** The decimal mark that most of these cells show, if any does. */
export function shownMark(cells: readonly Cell[]): DecimalMark | undefined {
  return commonerMark(cells.map(readBothWays));
}

function readBothWays(cell: Cell): Readings | undefined {
  if (typeof cell !== "string") return undefined;
  if (PLAIN_WHOLE.test(cell)) return { ".": Number(cell), ",": Number(cell) };
  if (PLAIN_DECIMAL.test(cell)) return { ".": Number(cell), ",": undefined };
  const text = halfWidth(cell);
  const readings = { ".": parseNumber(text, "."), ",": parseNumber(text, ",") };
  return (readings["."] ?? readings[","]) === undefined ? undefined : readings;
}

function commonerMark(readings: readonly (Readings | undefined)[]): DecimalMark | undefined {
  let [points, commas] = [0, 0];
  for (const reading of readings) {
    if (reading && reading[","] === undefined) points++;
    if (reading && reading["."] === undefined) commas++;
  }
  return points + commas === 0 ? undefined : commas > points ? "," : ".";
}

/** For text like "1,250" or "1.250" in a table that shows no mark: the one reading that suits the unit, if any. */
function likelyMark(text: string, unit: Unit): DecimalMark | undefined {
  const written = text.includes(",") ? "," : ".";
  // Rates and terms never reach a thousand, and a dollar or pound amount has a decimal point.
  if (unit === "percent" || unit === "years") return written;
  if (/[$£¥]/.test(text)) return ".";
  const isCount = unit === "count" || unit === "days";
  return isCount === (written === ",") ? "." : undefined;
}
