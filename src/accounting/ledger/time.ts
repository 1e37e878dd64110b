import { daysInMonth, fromSerial, type Serial, toSerial } from "../../dates/serial";
import type { Policy } from "../register";
import { monthPosition } from "../vesting";

/** The start of a day on the scale that service is measured on: days, or calendar months. */
export function servicePosition(date: Serial, { dayCount }: Policy): number {
  return dayCount === "actual" ? date : monthPosition(date);
}

/** The same in calendar years, so that one 1 January is exactly a year from the next. */
export function yearPosition(date: Serial, policy: Policy): number {
  if (policy.dayCount === "months") return servicePosition(date, policy) / 12;
  const { year } = fromSerial(date);
  return year + (date - toSerial(year, 1, 1)) / (337 + daysInMonth(year, 2));
}

export function yearsBetween(from: Serial, to: Serial, policy: Policy): number {
  return yearPosition(to, policy) - yearPosition(from, policy);
}
