import type { Attribution, Policy } from "../../../src/accounting/register";
import { endOfMonth, fromSerial, type Serial } from "../../../src/dates/serial";
import type { ImportedTable } from "../../import";

export const WIZARD_ID = "close";

/** An Open Cap Table Format package as a register, with what its reader had to say. */
export interface CapTable {
  readonly source: string;
  readonly grants: ImportedTable["grid"];
  readonly events: ImportedTable["grid"];
  readonly problems: readonly string[];
  readonly notes: readonly string[];
}

export interface Answers {
  readonly origin: "tables" | "cap table";
  readonly grants?: ImportedTable;
  readonly events?: ImportedTable;
  readonly capTable?: CapTable;
  readonly mostGrants?: number;

  readonly standard: Policy["standard"];
  readonly attribution?: Attribution;
  readonly forfeitures?: Policy["forfeitures"];
  readonly forfeitureRate?: number;
  readonly dayCount: Policy["dayCount"];
  readonly taxRate: number;

  readonly assumptions?: ImportedTable;
  readonly prices?: ImportedTable;

  readonly calendar: "quarters" | "months" | "typed";
  /** The month in which the fiscal year ends, from "1" for January. */
  readonly yearEnd?: string;
  readonly typedStart?: Serial;
  readonly typedEnds?: readonly { readonly end: Serial }[];
  readonly period: Serial;
  readonly averagePrice?: number;
}

/** How far the calendar is written out. The forecast goes on past it by itself. */
const CALENDAR_YEARS = 10;

export interface Calendar {
  /** The first day of the first period. Cost before it is the opening balance. */
  readonly start: Serial;
  readonly ends: readonly Serial[];
}

/** The typed periods, or regular ones from the start of the fiscal year that holds the reporting period. */
export function calendarOf({ calendar, yearEnd, typedStart, typedEnds = [], period }: Answers): Calendar {
  if (calendar === "typed") return { start: typedStart!, ends: typedEnds.map(({ end }) => end) };
  const monthsIntoYear = ((fromSerial(period).month - Number(yearEnd) + 11) % 12) + 1;
  const lastYearEnd = endOfMonth(period, -monthsIntoYear);
  const step = calendar === "months" ? 1 : 3;
  const ends = Array.from({ length: (CALENDAR_YEARS * 12) / step }, (_, at) =>
    endOfMonth(lastYearEnd, (at + 1) * step),
  );
  return { start: lastYearEnd + 1, ends };
}

/** The ledger settings that the answers come to. IFRS 2 leaves no choice of attribution or forfeitures. */
export function policyOf(answers: Answers): Policy & { readonly taxRate: number } {
  const {
    standard,
    attribution = "accelerated",
    forfeitures = "estimated",
    forfeitureRate = 0,
    dayCount,
    taxRate,
  } = answers;
  return { standard, attribution, forfeitures, forfeitureRate, dayCount, taxRate };
}
