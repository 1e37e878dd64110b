import type { Cell, Grid } from "../../../functions/core/cells";
import { showNumber } from "../../../src/errors";
import { type Answers, type ImportedYields, ownCompany } from "./answers";

/** The yields as the sheet holds them, in decimals: a row for each day, or else a row for each maturity. */
export function yieldGrid({ isDailyFile, quotes }: ImportedYields): Grid {
  if (!isDailyFile)
    return [["Maturity (years)", "Yield"], ...quotes[0].points.map(({ years, value }) => [years, value])];
  const maturities = [...new Set(quotes.flatMap(({ points }) => points.map(({ years }) => years)))].sort(
    (a, b) => a - b,
  );
  return [
    ["Date", ...maturities.map(maturityHeading)],
    ...quotes.map(({ date, points }) => [
      date!,
      ...maturities.map((years) => points.find((point) => point.years === years)?.value ?? null),
    ]),
  ];
}

/** As the Treasury writes them. */
function maturityHeading(years: number): string {
  return Number.isInteger(years) ? `${years} Yr` : `${showNumber(years * 12)} Mo`;
}

/**
 * The prices as the sheet holds them, and the heading of the column to set against strikes. For an exercise history
 * that is an extra column, if the company's download has a close beside its adjusted close.
 */
export function priceGrid(answers: Answers): { grid: Grid; tradedHeading: string } {
  const { grid } = answers.prices;
  const traded = answers.grants && ownCompany(answers)?.traded;
  if (!traded) return { grid, tradedHeading: answers.company };
  const tradedHeading = `${answers.company} as traded`;
  const byDate = new Map<Cell, Cell | undefined>(traded.dates!.map((date, at) => [date, traded.series[0].prices[at]]));
  return {
    grid: grid.map((row, at) => [...row, at === 0 ? tradedHeading : (byDate.get(row[0]) ?? null)]),
    tradedHeading,
  };
}
