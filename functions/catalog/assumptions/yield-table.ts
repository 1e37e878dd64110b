import { isoDate, type Serial } from "../../../src/dates/serial";
import { InputError } from "../../../src/errors";
import type { CurvePoint } from "../../../src/market/curve";
import type { Cell, Grid } from "../../core/cells";
import { parseMaturity } from "../../core/curve-text";
import { number } from "../../core/kinds";
import { parseNumber } from "../../core/number-text";
import { noneIfZero, type ReadContext, type SingleParameter } from "../../core/parameter";
import { type Column, column, readTable, refuseBadRows, type TableOptions } from "../../tables";
import { bestHeader, leadingRows } from "../../tables/header";
import { flatRate } from "../common";
import { dateColumn } from "./price-layout";
import { distinctByDate } from "./price-table";

/** The yields of one day, or of a table with no dates. */
export interface YieldQuote {
  readonly date?: Serial;
  readonly points: readonly CurvePoint[];
}

export interface YieldTable {
  /** Laid out like the Treasury's daily file, whose yields are semiannual par yields. */
  readonly isDailyFile: boolean;
  /** The column of yields is headed "Par yield" or the like. */
  readonly hasParHeader?: boolean;
  /** Ascending by date. */
  readonly quotes: readonly YieldQuote[];
}

const MAX_MATURITIES = 60;
const MAX_DAYS = 50_000;
/** Read as a decimal, a larger yield is 20% or more; read as percent, a file with none larger is near zero. */
const LIKELY_PERCENT = 0.2;
const PAR = /(?:^|\()par/i;

const maturityYears = number({
  label: "Maturity",
  description: 'Years, or text like "6m".',
  unit: "years",
  min: 0,
  aboveMin: true,
  max: 100,
});
const maturity: SingleParameter<number> = {
  ...maturityYears,
  read: (cell, context) => maturityYears.read(parseMaturity(String(cell)) ?? cell, context),
};

const percentage = number({ ...flatRate, unit: "number", min: -20, max: 100, belowMax: true });

/** Reads maturities and yields down two columns, or across a row for each date as the Treasury has them. */
export function readYieldTable(grid: Grid, options: TableOptions): YieldTable {
  const headerRow = leadingRows(grid).find((row) => grid[row].filter(isMaturityText).length > 1);
  return headerRow === undefined ? readDown(grid, options) : readAcross(grid, headerRow, options);
}

/** The quote of that date or the latest before it; with no date, the latest of all. */
export function quoteOn({ quotes }: YieldTable, date: Serial | undefined): YieldQuote {
  if (date === undefined) return quotes.at(-1)!;
  const first = quotes[0].date;
  if (first === undefined)
    throw new InputError("the setting date needs a table with a Date column, like the Treasury's.");
  const quote = quotes.findLast((candidate) => candidate.date! <= date);
  if (quote) return quote;
  throw new InputError(
    `the date is ${isoDate(date)}, but the yields start on ${isoDate(first)}. Use the file that covers that date.`,
  );
}

function readDown(grid: Grid, options: TableOptions): YieldTable {
  const columnsIn = (isPercent: boolean) => ({
    years: column(maturity, ["Term", "Tenor", "Years", "Maturity years", "Years to maturity"]),
    value: column(yieldIn(isPercent), [
      "Rate",
      "Zero rate",
      "Zero yield",
      "Par yield",
      "Par rate",
      "Spot rate",
      "Risk-free rate",
    ]),
  });
  const { headerRow, matches } = bestHeader(grid, columnsIn(false));
  const isBare = grid[0].length === 2 && matches.years.length + matches.value.length === 0 && grid[0].some(isFigure);
  const mapping = isBare ? { headerRow: -1, positions: { years: 0, value: 1 } } : undefined;
  const yieldsAt = isBare ? 1 : matches.value[0];
  const cells = grid.slice(isBare ? 0 : headerRow + 1).map((row) => row[yieldsAt]);
  const saysPercent = !isBare && /%|percent/i.test(String(grid[headerRow][yieldsAt])) && cells.some(isLargeFigure);
  const isPercent = givenUnits(options) ?? saysPercent;

  const table = readTable(isPercent ? withoutPercentSigns(grid) : grid, columnsIn(isPercent), {
    ...options,
    mapping,
    maxRows: MAX_MATURITIES,
  });
  refuseBadRows(table);
  if (table.rows.length === 0) throw new InputError(`${options.name} has a header but no yields.`);
  const points = table.rows.map(({ years, value }) => ({ years, value }));
  return { isDailyFile: false, hasParHeader: PAR.test(table.headers.value ?? ""), quotes: [{ points }] };
}

function readAcross(grid: Grid, headerRow: number, options: TableOptions): YieldTable {
  const header = grid[headerRow];
  const maturities = header.flatMap((cell, at) =>
    isMaturityText(cell) ? [{ key: `yield${at}`, at, years: maturity.read(cell, options) }] : [],
  );
  if (maturities.length > MAX_MATURITIES) {
    throw new InputError(`${options.name} has ${maturities.length} maturities, and the limit is ${MAX_MATURITIES}.`);
  }
  const [dateAt] = bestHeader([header], { date: dateColumn }).matches.date as (number | undefined)[];
  const isDailyFile = dateAt !== undefined;
  const cells = grid.slice(headerRow + 1).flatMap((row) => maturities.map(({ at }) => row[at]));
  const isPercent = givenUnits(options) ?? isDailyFile;
  if (isPercent && givenUnits(options) === undefined && cells.some(isFigure) && !cells.some(isPlainlyPercent)) {
    throw new InputError(
      `every yield in ${options.name} is below ${LIKELY_PERCENT}, so they could be percentages, as the Treasury ` +
        'writes them, or decimals. Add the setting "units=percent" or "units=decimal".',
    );
  }

  // The Treasury leaves a maturity blank on days it was not issued, and desktop Excel sends that as 0.
  const cellColumn = column(noneIfZero(yieldIn(isPercent)));
  const columns: Record<string, Column> = Object.fromEntries(maturities.map(({ key }) => [key, cellColumn]));
  if (isDailyFile) columns.date = dateColumn;
  const positions = { ...Object.fromEntries(maturities.map(({ key, at }) => [key, at])), date: dateAt };
  const table = readTable(isPercent ? withoutPercentSigns(grid) : grid, columns, {
    ...options,
    mapping: { headerRow, positions },
    maxRows: MAX_DAYS,
  });
  const quotes = table.rows
    .map((row) => ({
      rowNumber: row.rowNumber,
      date: row.date as Serial,
      points: maturities.flatMap(({ key, years }) =>
        row[key] === undefined ? [] : [{ years, value: row[key] as number }],
      ),
    }))
    .filter(({ points }) => points.length > 0);
  const distinct = isDailyFile
    ? distinctByDate(quotes, ({ points }) => points.map(({ value }) => value), table)
    : quotes;
  refuseBadRows(table);
  if (distinct.length === 0) throw new InputError(`${options.name} has a header but no yields.`);
  if (!isDailyFile && distinct.length > 1) {
    throw new InputError(`${options.name} has ${distinct.length} rows of yields but no Date column. Include it.`);
  }
  return { isDailyFile, quotes: distinct.map(({ date, points }) => ({ date, points })) };
}

function yieldIn(isPercent: boolean): SingleParameter<number> {
  const read = (cell: Cell, context: ReadContext): number => {
    if (isPercent) return percentage.read(cell, context) / 100;
    try {
      return flatRate.read(cell, context);
    } catch (error) {
      if (!(error instanceof InputError) || !error.message.includes("did you mean")) throw error;
      throw new InputError(`${error.message} If all are in percent, add the setting "units=percent".`);
    }
  };
  return { ...flatRate, label: "Yield", read };
}

/** In a table of percentages, "4.37%" and 4.37 are the same yield. */
function withoutPercentSigns(grid: Grid): Grid {
  return grid.map((row) => row.map((cell) => (typeof cell === "string" ? cell.replace(/(?<=\d)\s*%\s*$/, "") : cell)));
}

function givenUnits({ settings }: ReadContext): boolean | undefined {
  return settings?.units === undefined ? undefined : settings.units === "percent";
}

function isMaturityText(cell: Cell): boolean {
  return typeof cell === "string" && parseMaturity(cell) !== undefined;
}

function figureOf(cell: Cell | undefined): number {
  return typeof cell === "number" ? cell : typeof cell === "string" ? (parseNumber(cell) ?? 0) : 0;
}

function isFigure(cell: Cell): boolean {
  return figureOf(cell) !== 0;
}

function isLargeFigure(cell: Cell): boolean {
  return Math.abs(figureOf(cell)) >= LIKELY_PERCENT;
}

function isPlainlyPercent(cell: Cell): boolean {
  return isLargeFigure(cell) || String(cell).includes("%");
}
