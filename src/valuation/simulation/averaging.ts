import { InputError, showNumber } from "../../errors";

/** Market awards average closing prices over trading days. */
export const TRADING_DAYS_PER_YEAR = 252;

/** The whole trading days in a term, which must hold the averaging window. */
export function tradingDaysIn(termYears: number, averagingDays: number): number {
  const days = Math.floor(termYears * TRADING_DAYS_PER_YEAR + 1e-9);
  if (averagingDays <= days) return days;
  throw new InputError(
    `the setting averagingDays is ${averagingDays}, but must be at most the ${days} trading days in the term of ` +
      `${showNumber(termYears)} years.`,
  );
}
