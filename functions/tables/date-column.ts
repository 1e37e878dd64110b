import { DAYS_FROM_1900_TO_1904, fromSerial, isoDate, LAST_SERIAL, type Serial } from "../../src/dates/serial";
import { type Cell, showCell } from "../core/cells";
import type { ReadContext } from "../core/parameter";
import { dateFromNumber, type DateOrder, type EitherOrder, parseDate, SERIAL_TEXT } from "./date-text";

/** Why a cell cannot be read, worded to follow its quoted value. */
export interface Unreadable {
  readonly reason: string;
  /** The setting that would settle it. */
  readonly needs?: "dateOrder" | "decimalMark";
}

/** Too many to be chance when none of them is past the 12th of its month. */
const SUSPECT_SERIALS = 5;

/**
 * Turns a column's dates into 1900 serials, with the day-month order that `dateOrder` states or the column shows.
 * A cell that is no date is left as it is.
 */
export function cleanDates(written: readonly Cell[], { dateOrder: given, is1904 }: ReadContext): (Cell | Unreadable)[] {
  const cells = is1904 ? written.map(from1904) : written;
  const readings = new Map<Cell, Serial | EitherOrder | undefined>();
  for (const cell of cells) if (typeof cell === "string" && !readings.has(cell)) readings.set(cell, parseDate(cell));
  const twoWay = [...readings.values()].filter((reading) => typeof reading === "object");

  const shownOrders = new Map<string, DateOrder | "both">();
  for (const { dmy, mdy, spelling, mayBeYearFirst } of twoWay) {
    if (mayBeYearFirst || (dmy !== undefined && mdy !== undefined)) continue;
    const order = dmy === undefined ? "mdy" : "dmy";
    shownOrders.set(spelling, (shownOrders.get(spelling) ?? order) === order ? order : "both");
  }
  const swapped = !given && isHalfConverted(cells, twoWay);

  return cells.map((cell) => {
    if (typeof cell === "number") {
      const serial = dateFromNumber(cell);
      return swapped && serial !== undefined ? halfConverted(serial) : (serial ?? cell);
    }
    const reading = readings.get(cell);
    if (typeof reading !== "object") return reading ?? cell;
    return inOrder(reading, given, shownOrders.get(reading.spelling));
  });
}

/** A message's sentence about a cell that cannot be read. */
export function describeUnreadable(name: string, cell: Cell, { reason }: Unreadable): string {
  return `${name} is ${showCell(cell)}, ${reason}`;
}

/** A serial joined into settings text arrives as digits. A number like 20250131 is no serial, and stays. */
function from1904(cell: Cell): Cell {
  const serial = typeof cell === "string" && SERIAL_TEXT.test(cell.trim()) ? Number(cell.replace(",", ".")) : cell;
  if (typeof serial !== "number" || serial > LAST_SERIAL) return cell;
  return dateFromNumber(serial + DAYS_FROM_1900_TO_1904) ?? cell;
}

function inOrder(reading: EitherOrder, given?: DateOrder, shown?: DateOrder | "both"): Serial | Unreadable {
  const { dmy, mdy } = reading;
  if (given) return reading[given] ?? { reason: `which is no date with dateOrder=${given}. Write it like 2025-01-31.` };
  const fix = 'Add the setting "dateOrder=dmy" or "dateOrder=mdy", or write dates like 2025-01-31.';
  if (reading.mayBeYearFirst) return { reason: `which could have its year first or last. ${fix}`, needs: "dateOrder" };
  if (dmy === undefined || mdy === undefined) return (dmy ?? mdy)!;
  if (shown === "dmy" || shown === "mdy") return reading[shown]!;
  const either = `which could be ${isoDate(dmy)} or ${isoDate(mdy)}`;
  if (shown === "both") return { reason: `${either}, as the column has both orders. Write it like 2025-01-31.` };
  return { reason: `${either}. ${fix}`, needs: "dateOrder" };
}

/**
 * Excel, opening a file whose order is not its own, swaps day and month where it can and leaves the rest as text.
 * That leaves serials that never pass the 12th, beside text dates that always do.
 */
function isHalfConverted(cells: readonly Cell[], twoWay: readonly EitherOrder[]): boolean {
  if (twoWay.length < 2 || twoWay.some(({ dmy, mdy }) => dmy !== undefined && mdy !== undefined)) return false;
  const days = new Set<number>();
  for (const cell of cells) {
    const serial = typeof cell === "number" ? dateFromNumber(cell) : undefined;
    if (serial !== undefined) days.add(fromSerial(serial).day);
  }
  return days.size >= SUSPECT_SERIALS && Math.max(...days) <= 12;
}

function halfConverted(serial: Serial): Unreadable {
  return {
    reason:
      `which is ${isoDate(serial)}, but Excel seems to have swapped day and month: only dates past the 12th are ` +
      "still text. Import the file again with its date order, or write every date like 2025-01-31.",
  };
}
