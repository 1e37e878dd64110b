import { DAYS_FROM_1900_TO_1904 } from "../../../src/dates/serial";
import type { CommonSettings } from "../../core/declaration";

/** What to take from our serials to get the workbook's. */
export function dateShift({ dateSystem }: Partial<CommonSettings> = {}): number {
  return dateSystem === "1904" ? DAYS_FROM_1900_TO_1904 : 0;
}
