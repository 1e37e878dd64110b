import { InputError, showPercent } from "../../../src/errors";
import { isBlankOrZero, showCell } from "../../core/cells";
import { number, text } from "../../core/kinds";
import { optional, type SingleParameter } from "../../core/parameter";
import { column, table, type Table } from "../../tables";
import { findColumns } from "../../tables/header";
import { flatVolatility } from "../common";
import { companyKey } from "./correlation-matrix";

export const MAX_COMPANIES = 10_001;
export const MAX_PAYOUT_POINTS = 101;

export const COMPANY_COLUMNS = {
  name: column(text({ label: "Name", description: "The company's name or ticker." }), [
    "Company",
    "Company name",
    "Ticker",
    "Symbol",
    "Peer",
    "Firm",
  ]),
  volatility: column(flatVolatility, ["Vol", "Expected volatility", "Annual volatility", "Historical volatility"]),
  returnToDate: column(
    optional(
      number({
        label: "TSR to date",
        description: "Total return from the start of the performance period to the valuation date.",
        unit: "percent",
        min: -1,
        max: 20,
      }),
      0,
    ),
    ["TSR", "TSR so far", "Return to date", "Realized TSR", "Realised TSR", "Actual TSR", "Stub TSR"],
  ),
};

const fraction = number({
  label: "Percentile",
  description: "The share of peers whose return is below the issuer's, like 25%.",
  unit: "percent",
  min: 0,
  max: 1,
});

/** Plans write "25th". */
const percentile: SingleParameter<number> = {
  ...fraction,
  read: (cell, context) =>
    fraction.read(typeof cell === "string" ? cell.replace(/(?<=\d)(st|nd|rd|th)( percentile)?$/i, "%") : cell, context),
};

export const PAYOUT_COLUMNS = {
  percentile: column(percentile, ["Percentile rank", "Rank", "TSR percentile", "Relative TSR"]),
  payout: column(
    number({
      label: "Payout",
      description: "Shares paid per unit, like 100% for the target.",
      unit: "percent",
      min: 0,
      max: 10,
    }),
    ["Payout %", "Payout factor", "Percent of target", "% of target", "Multiplier", "Vesting", "Earned"],
  ),
};

/** Rejects each row whose key an earlier row has. */
function rejectRepeats<Row extends { readonly rowNumber: number }>(
  { rows, reject }: Pick<Table, "reject"> & { readonly rows: readonly Row[] },
  keyOf: (row: Row) => string | number,
  describe: (row: Row) => string,
): void {
  const firstRows = new Map<string | number, number>();
  for (const row of rows) {
    const first = firstRows.get(keyOf(row));
    if (first === undefined) firstRows.set(keyOf(row), row.rowNumber);
    else reject(row.rowNumber, `${describe(row)} is already in row ${first}. Keep one.`);
  }
}

export const companies = table({
  label: "Companies",
  description: "A table with Name, Volatility and optionally TSR to date. The issuer comes first, then its peers.",
  columns: COMPANY_COLUMNS,
  maxRows: MAX_COMPANIES,
  check(read, { name }) {
    rejectRepeats(
      read,
      (row) => companyKey(row.name),
      (row) => `Name ${showCell(row.name)}`,
    );
    if (read.problems.length > 0) return;
    const [issuer, ...peers] = read.rows;
    if (peers.length === 0) throw new InputError(`${name} has only the issuer. Add a row for each peer under it.`);
    if (issuer.returnToDate === -1) read.reject(issuer.rowNumber, "TSR to date is -100%, which only a peer's can be.");
  },
});

const payoutTable = table({
  label: "Payout scale",
  description: "A table with Percentile and Payout, like 25% and 50%. The payout is linear between its points.",
  columns: PAYOUT_COLUMNS,
  maxRows: MAX_PAYOUT_POINTS,
  check: (read) =>
    rejectRepeats(
      read,
      (row) => row.percentile,
      (row) => `Percentile ${showPercent(row.percentile)}`,
    ),
});

export const payout: typeof payoutTable = {
  ...payoutTable,
  read(grid, context) {
    // A row of zeros is otherwise a blank row, but straight under the header it is the point (0%, 0%).
    const first = findColumns(grid, PAYOUT_COLUMNS, context.name).headerRow + 1;
    const isPoint = grid[first]?.every(isBlankOrZero) && grid[first + 1]?.some((cell) => !isBlankOrZero(cell));
    const rows = [...grid];
    if (isPoint) rows[first] = grid[first].map((cell) => (cell === 0 ? "0%" : cell));
    return payoutTable.read(rows, context);
  },
};
