import { EigenvalueDecomposition, correlation, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { expectGrid } from "../../../support/cases";
import { byLabel, call } from "../../../support/eso";
import { simulatePrices, weekdays } from "../../../../taskpane/import/example-prices";

const dates = weekdays(43831, 1000);
const paths = simulatePrices(dates.length, [0.2, 0.4, 0.6], { correlation: 0.5 });
const rows = dates.map((date, at) => [date, ...paths.map((path) => path[at])]);
const HEADER = ["Date", "Alder", "Total", "Cedar"];
const figures = (grid, settings?) =>
  call("CORRELATION", grid, settings)
    .slice(1)
    .map((row) => row.slice(1));

/** By ml-matrix, from rows of a date and prices. */
function reference(priced) {
  const returns = priced
    .slice(1)
    .map((row, at) => row.slice(1).map((price, company) => Math.log(price / priced[at][company + 1])));
  return correlation(new Matrix(returns)).to2DArray();
}

test("agrees with another implementation, and recovers the correlation that made the prices", () => {
  const spill = call("CORRELATION", [HEADER, ...rows.toReversed()]);
  expect([spill[0], spill.map(([name]) => name)]).toEqual(Array(2).fill(HEADER.with(0, "Company")));
  expectGrid(figures([HEADER, ...rows]), reference(rows), 1e-12);
  expect(Math.abs(call("CORRELATION", [HEADER, ...rows], "output=average") - 0.5)).toBeLessThan(0.05);
});

test("uses the dates that all have, which keeps the matrix positive definite, unless pairwise is asked for", () => {
  const listedLate = [
    HEADER,
    ...rows.map((row, at) => (at < 400 || at === 700 ? row.with(3, at % 2 ? null : 0) : row)),
  ];
  const common = figures(listedLate);
  expectGrid(common, reference(rows.slice(400).toSpliced(300, 1)), 1e-12);
  expect(Math.min(...new EigenvalueDecomposition(common).realEigenvalues)).toBeGreaterThan(0);
  expect(byLabel(call("CORRELATION", listedLate, "output=details")).Warnings).toMatch(/401 of 1000 rows lack a price/);
  expect(figures(listedLate, "overlap=pairwise")[0][1]).toBeCloseTo(reference(rows)[0][1], 12);
});

test("reads a download of several tickers with three header rows", () => {
  const download = [
    ["Price", "Close", "Close", "High", "High"],
    ["Ticker", "A", "B", "A", "B"],
    ["Date", "", "", "", ""],
    ...rows.map(([date, first, second]) => [date, first, second, 1, 2]),
  ];
  expect(call("CORRELATION", download)[1]).toEqual(["A", 1, expect.closeTo(reference(rows)[0][1], 12)]);
});

test.each([
  [[HEADER, ...rows].map((row) => row.slice(0, 2)), /from 2 to 501 price columns, but has 1/],
  [[["Date", "Open", "High", "Close"], ...rows], /one company's download/],
  [[HEADER.with(3, "Alder"), ...rows], /two columns named "Alder"/],
  [[HEADER, ...rows.map((row) => row.with(3, 7))], /returns of Cedar never vary/],
  [[HEADER, ...rows.with(5, rows[5].with(1, 5000))], /Alder moves from .* to 5000 on 2020-01-08/],
])("refusal %#", (grid, message) => expect(() => call("CORRELATION", grid)).toThrow(message));
