/** A day as Excel's 1900 date system counts it: 45658 is 1 January 2025. A whole number, with no time zone. */
export type Serial = number;

export interface CalendarDate {
  readonly year: number;
  /** 1 is January. */
  readonly month: number;
  readonly day: number;
}

/** 1 March 1900. Excel counts a 29 February 1900 that never was, so it numbers earlier days differently. */
export const FIRST_SERIAL = 61;
/** 31 December 9999. */
export const LAST_SERIAL = 2_958_465;
/** Add this to a serial of a workbook in the 1904 date system. */
export const DAYS_FROM_1900_TO_1904 = 1462;
/** The length of a year wherever days become years. */
export const DAYS_PER_YEAR = 365.25;

// The conversions count years from 1 March, which puts the leap day last (Hinnant, "chrono-Compatible
// Low-Level Date Algorithms").
const DAYS_IN_400_YEARS = 146_097;
const SERIAL_OF_1_MARCH_YEAR_0 = -693_899;

/** The serial of a calendar date that exists; see `isCalendarDate`. */
export function toSerial(year: number, month: number, day: number): Serial {
  const marchYear = month > 2 ? year : year - 1;
  const dayOfYear = daysBeforeMonth(month > 2 ? month - 3 : month + 9) + day - 1;
  return SERIAL_OF_1_MARCH_YEAR_0 + daysBeforeYear(marchYear) + dayOfYear;
}

/** The calendar date of a serial. A time of day is dropped. */
export function fromSerial(serial: Serial): CalendarDate {
  const days = Math.floor(serial) - SERIAL_OF_1_MARCH_YEAR_0;
  const estimate = Math.floor(((days + 2) * 400) / DAYS_IN_400_YEARS);
  const marchYear = daysBeforeYear(estimate) > days ? estimate - 1 : estimate;
  const dayOfYear = days - daysBeforeYear(marchYear);
  const monthsFromMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - daysBeforeMonth(monthsFromMarch) + 1;
  return monthsFromMarch < 10
    ? { year: marchYear, month: monthsFromMarch + 3, day }
    : { year: marchYear + 1, month: monthsFromMarch - 9, day };
}

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

export function isCalendarDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** The same day some whole months later or earlier, or the last day of a month too short for it, as EDATE gives. */
export function addMonths(serial: Serial, months: number): Serial {
  return monthsAfter(fromSerial(serial), months);
}

/** `addMonths` from a date that is already split, for a loop over many offsets. */
export function monthsAfter(start: CalendarDate, months: number): Serial {
  const monthCount = start.year * 12 + start.month - 1 + months;
  const year = Math.floor(monthCount / 12);
  const month = monthCount - year * 12 + 1;
  return toSerial(year, month, Math.min(start.day, daysInMonth(year, month)));
}

/** The last day of the month that is `months` later, as EOMONTH gives. */
export function endOfMonth(serial: Serial, months = 0): Serial {
  return monthsAfter({ ...fromSerial(serial), day: 31 }, months);
}

/** Serial 0 is a Saturday. */
export function isWeekend(serial: Serial): boolean {
  return serial % 7 < 2;
}

/** "2025-01-31". */
export function isoDate(serial: Serial): string {
  const { year, month, day } = fromSerial(serial);
  return `${year}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
}

/** The serial of text that is exactly a date like "2025-01-31". */
export function fromIsoDate(text: string): Serial | undefined {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return undefined;
  const [year, month, day] = text.split("-").map(Number);
  return isCalendarDate(year, month, day) ? toSerial(year, month, day) : undefined;
}

function daysBeforeYear(marchYear: number): number {
  return marchYear * 365 + Math.floor(marchYear / 4) - Math.floor(marchYear / 100) + Math.floor(marchYear / 400);
}

function daysBeforeMonth(monthsFromMarch: number): number {
  return Math.floor((153 * monthsFromMarch + 2) / 5);
}
