import { isoDate, isWeekend, toSerial } from "../../../src/dates/serial";
import { type Cell, type Grid, isBlankOrZero } from "../../core/cells";
import { number } from "../../core/kinds";
import { foldName } from "../../core/names";
import { parseNumber } from "../../core/number-text";
import { noneIfZero } from "../../core/parameter";
import { column, date } from "../../tables";
import { dateFromNumber, parseDate } from "../../tables/date-text";
import { bestHeader, leadingRows } from "../../tables/header";
import { MAX_AMOUNT } from "../common";

const ADJUSTED_CLOSE = ["Adj Close", "Adjusted close", "Adj. close price", "Adjusted closing price", "Close adj"];
const CLOSE = ["Close", "Close/Last", "Closing price", "Close price", "Last price", "PX_LAST", "Last", "Price"];
const OTHER_CLOSE = ["Share price", "Stock price", "Schlusskurs", "Schluss", "Zuletzt", "Clôture", "Dernier", "Cierre"];
const DATE = ["Datetime", "Dates", "Trade date", "Trading date", "Price date", "Timestamp", "Datum", "Fecha", "Time"];

export const dateColumn = column(date({ label: "Date", description: "The day." }), DATE, { ranked: true });

const quote = number({
  label: "Adjusted close",
  description: "The closing price, adjusted for splits and dividends if possible.",
  unit: "money",
  min: 0,
  aboveMin: true,
  max: MAX_AMOUNT,
});

/** The columns of one company's prices. A row with no price is a day with no trading. */
export const PRICE_COLUMNS = {
  date: dateColumn,
  price: column(noneIfZero(quote), [...ADJUSTED_CLOSE, ...CLOSE, ...OTHER_CLOSE], {
    ranked: true,
    headerRequired: true,
    errorIsBlank: true,
  }),
};

/** Where things are in a table of prices or yields. Positions count from 0. */
export interface PriceLayout {
  /** The caller's grid, tidied without moving a row. */
  readonly grid: Grid;
  /** -1 when the figures start on the first row. */
  readonly headerRow: number;
  readonly dateAt?: number;
  /** Every other column that holds anything, with its heading or "". */
  readonly others: readonly { readonly at: number; readonly heading: string }[];
}

const SERIAL_OF_1970 = toSerial(1970, 1, 1);
const MILLISECONDS_PER_DAY = 86_400_000;
const INSTANT = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)$/;

/** Finds the header and the dates by name or, where they have none that is known, by what the cells hold. */
export function findPriceLayout(given: Grid): PriceLayout {
  const isOneRow = given.length === 1;
  const grid = isOneRow ? given[0].map((cell) => [cell]) : withOneHeader(given);
  const named = bestHeader(grid, PRICE_COLUMNS);
  const isNamed = named.matches.date.length + named.matches.price.length > 0;
  const firstFigures = leadingRows(grid).find((row) => (!isNamed || row > named.headerRow) && grid[row].some(isFigure));
  // "Date" is also a label in the notes above some exports, where a date stands beside it.
  const headerRow = isNamed && !grid[named.headerRow].some(isDateText) ? named.headerRow : rowAbove(grid, firstFigures);
  const header = grid[headerRow] ?? [];

  const body = grid.slice(headerRow + 1);
  const used = grid[0].flatMap((_, at) =>
    !isBlankOrZero(header[at]) || body.some((row) => !isBlankOrZero(row[at])) ? [at] : [],
  );
  const figures = grid[firstFigures ?? headerRow] ?? [];
  const dateAt =
    (headerRow === named.headerRow ? named.matches.date[0] : undefined) ??
    used.find((at) => isDateText(figures[at])) ??
    (used.length > 1 && holdsSerials(body, used[0]) ? used[0] : undefined);
  const others = used
    .filter((at) => at !== dateAt)
    .map((at) => ({ at, heading: isBlankOrZero(header[at]) ? "" : String(header[at]).trim() }));
  return { grid: dateAt === undefined ? grid : onTradingDays(grid, dateAt), headerRow, dateAt, others };
}

/** The positions among these headings that best name a closing price, adjusted for dividends or as traded. */
export function closingPositions(headings: readonly Cell[], prefersTraded = false): number[] {
  const traded = { ...PRICE_COLUMNS.price, label: "Close", synonyms: [...CLOSE, ...OTHER_CLOSE, ...ADJUSTED_CLOSE] };
  return bestHeader([headings], { price: prefersTraded ? traded : PRICE_COLUMNS.price }).matches.price;
}

function rowAbove(grid: Grid, row: number | undefined): number {
  return leadingRows(grid).findLast((above) => above < (row ?? Infinity)) ?? -1;
}

function isFigure(cell: Cell): boolean {
  return typeof cell === "string" ? parseNumber(cell) !== undefined : typeof cell === "number" && cell !== 0;
}

function isDateText(cell: Cell | undefined): boolean {
  return typeof cell === "string" && !isFigure(cell) && parseDate(cell) !== undefined;
}

/** Prices can be as large as serials, but they do not run one way without a pause. */
function holdsSerials(body: Grid, at: number): boolean {
  const values = body.map((row) => Number(row[at])).filter((value) => value > 0);
  const direction = Math.sign(values.at(-1)! - values[0]);
  const isNext = (value: number, index: number): boolean =>
    dateFromNumber(value) !== undefined && (index === 0 || Math.sign(value - values[index - 1]) === direction);
  return values.length > 1 && values.every(isNext);
}

/** The Python package yfinance writes three header rows: the field, the ticker, and "Date" alone. */
function withOneHeader(grid: Grid): Grid {
  const [fields, tickers, dateRow] = grid;
  const corner = [fields, tickers, dateRow].map((row) => foldName(String(row?.[0]))).join(" ");
  if (!/^price ticker date(time)?$/.test(corner)) return grid;
  const closes = closingPositions(fields.with(0, null));
  const isOneCompany = closes.length === 1;
  const isKept = (at: number): boolean => at === 0 || isOneCompany || closes.includes(at);
  const blank = fields.map(() => null);
  const rows = [blank, blank, (isOneCompany ? fields : tickers).with(0, "Date"), ...grid.slice(3)];
  return rows.map((row) => row.map((cell, at) => (isKept(at) ? cell : null)));
}

/**
 * A daily price stamped at the exchange's midnight shows the day before once it is written in a zone further west,
 * and Mondays turn into Sundays. Where the nearest UTC midnight puts every price back on a weekday, that is its day.
 */
function onTradingDays(grid: Grid, dateAt: number): Grid {
  const stamps = grid.map((row) => INSTANT.exec(String(row[dateAt]).trim()));
  if (!stamps.some((stamp) => stamp && isWeekend(Number(parseDate(stamp[1]))))) return grid;
  const days = stamps.map(
    (stamp) =>
      stamp &&
      SERIAL_OF_1970 + Math.round(Date.parse(`${stamp[1]}T${stamp[2]}${withColon(stamp[3])}`) / MILLISECONDS_PER_DAY),
  );
  if (days.some((day) => day !== null && (Number.isNaN(day) || isWeekend(day)))) return grid;
  return grid.map((row, index) => (days[index] === null ? row : row.with(dateAt, isoDate(days[index]))));
}

function withColon(offset: string): string {
  return offset.replace(/(\d\d)(\d\d)$/, "$1:$2");
}
