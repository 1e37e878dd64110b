import { describe, expect, test } from "vitest";
import { toSerial } from "../../../../src/dates/serial";
import { callsOn } from "../../../../taskpane/kit/calls";
import { EXAMPLE } from "../../../../taskpane/wizards/market-award/example";
import { marketAwardPlan } from "../../../../taskpane/wizards/market-award/plan";
import { previewAward } from "../../../../taskpane/wizards/market-award/preview";
import { call } from "../../../support/eso";
import { openPlan } from "../../../support/plans";

/** The inputs of a reference case: 16.5816 a share, and a derived service period of 1.2995 years. */
const TARGET = {
  award: "shares",
  source: "typed",
  grantDate: toSerial(2025, 2, 14),
  units: 10_000,
  hurdle: 45,
  termYears: 5,
  volatility: 0.66,
  price: 20,
  rate: 0.04,
  dividendYield: 0,
  compounding: "continuous",
  periods: "years",
  yearEndMonth: "12",
};
const COST = 165_815.5;
const AWARD = { sheet: "award" };

async function open(answers) {
  const results = await previewAward(answers, callsOn({ call: async (name, args) => call(name, ...args) }));
  const book = await openPlan(marketAwardPlan(answers, results));
  const column = (heading) =>
    book
      .table("Period end")
      .slice(0, -1)
      .map((row) => row[heading]);
  const forfeit = (row, units) => {
    const { sheet, row: header } = book.locate("Expense_schedule");
    return book.set({ sheet, row: header + 1 + row, column: 2, rows: 1, columns: 1 }, units);
  };
  expect(book.problems()).toEqual([]);
  expect(book.value("Fair_value")).toBe(results.details.Value);
  expect(column("Period")).toEqual(results.expense.map(([label]) => label));
  expectAmounts(
    column("Expense ($)"),
    results.expense.map(([, amount]) => amount),
  );
  return { book, results, column, forfeit, expense: () => column("Expense ($)") };
}

function expectAmounts(actual, expected) {
  expect(actual).toEqual(expected.map((amount) => expect.closeTo(amount, 1)));
}

describe("a price target", () => {
  // 15 months and 18 days from 14 February 2025 is 1 June 2026: 472 days, of which 321 are in 2025.
  const firstYear = (COST * 321) / 472;

  test("is expensed over the derived service period, and a miss reverses nothing", async () => {
    const { book, expense } = await open(TARGET);
    expectAmounts(expense(), [firstYear, COST - firstYear, 0, 0, 0, 0]);
    await book.set("Price target", "missed");
    expectAmounts(expense(), [firstYear, COST - firstYear, 0, 0, 0, 0]);
    expect(book.value("Earned under the condition")).toBe(0);
    expect(book.problems()).toEqual([]);
  });

  test("met early, the rest of the cost is brought forward, but not before the minimum service", async () => {
    const { book, expense } = await open(TARGET);
    await book.set("Price target", "met");
    expect(book.problems().join()).toMatch(/outcome and its date/);
    await book.set("Date the target was met", toSerial(2025, 8, 13));
    expectAmounts(expense(), [COST, 0, 0, 0, 0, 0]);

    // 181 days are served by then. The rest is spread over the 184 to 14 February 2026, of which 140 are in 2025.
    await book.set("statedServiceYears", 1);
    const spread = COST * (181 / 472 + ((291 / 472) * 140) / 184);
    expectAmounts(expense(), [spread, COST - spread, 0, 0, 0, 0]);
    expect(book.problems()).toEqual([]);
  });

  test("a leaver reverses cost only until the service is complete", async () => {
    const { book, expense, forfeit } = await open(TARGET);
    await forfeit(1, 5000);
    expectAmounts(expense(), [firstYear, COST / 2 - firstYear, 0, 0, 0, 0]);
    expect(book.problems()).toEqual([]);
    await forfeit(3, 1000);
    expect(book.value("Total cost")).toBeCloseTo(COST / 2, 1);
    expect(book.problems().join()).toMatch(/Forfeitures fit/);
  });

  test("options take their volatility from the issuer's prices", async () => {
    const { prices, grantDate } = EXAMPLE;
    const option = { award: "options", strike: 20, expiryYears: 10, exercise: "midpoint", hurdle: 30, grantDate };
    const history = { source: "prices", volatility: undefined, prices, frequency: "weekly", jumps: "refuse" };
    const { book } = await open({ ...TARGET, ...option, ...history, issuer: prices.grid[0][3] });
    await book.set("windowYears", 2);
    const volatility = call("VOLATILITY", prices.grid, `column=4; asOf=${grantDate}; years=2; frequency=weekly`);
    const expected = call("HURDLE", 20, 30, 5, volatility, 0.04, 0, "strike=20; expiry=10; exercise=midpoint");
    expect(book.value("Fair_value")).toBeCloseTo(expected, 10);
  });
});

describe("relative TSR", () => {
  test("the example's expense is the ledger's, and a payout of 0% reverses nothing", async () => {
    const { book, results, column, expense } = await open(EXAMPLE);
    const grants = [
      ["Grant ID", "Grant date", "Quantity", "Fair value", "Vesting", "Type", "Condition"],
      ["1", EXAMPLE.grantDate, EXAMPLE.units, results.details.Value, "3y cliff", "PSU", "market"],
    ];
    const ledger = call("EXPENSE", grants, [column("Period end")])[1].slice(1);
    await book.set("Actual payout", 0);
    expectAmounts(expense(), ledger);
    expect(book.value("Earned under the condition")).toBe(0);

    await book.set("valueCap", 2);
    expect(book.value("Fair_value")).toBeLessThan(results.details.Value - 1);
    expect(book.problems()).toEqual([]);
  });

  test("typed companies keep their names as text, and the fiscal year may end in any month", async () => {
    const companies = [
      { name: "=1+1", volatility: 0.4, returnToDate: 0 },
      { name: "007", volatility: 0.3, returnToDate: 0 },
    ];
    const terms = { award: "tsr", termYears: 3, payoutScale: [{ percentile: 1, payout: 2 }], dividends: "none" };
    const market = { hurdle: undefined, volatility: undefined, price: 50, companies, correlation: 0.5 };
    const { book, column } = await open({ ...TARGET, ...terms, ...market, periods: "quarters", yearEndMonth: "1" });
    // Margrabe's formula, as in the function's own example.
    expect(Math.abs(book.value("Fair_value") - 62.26)).toBeLessThan(4 * book.value("Standard error", AWARD));
    expect(book.table("Name").map((row) => row.Name)).toEqual(["=1+1", "007"]);
    expect([column("Period")[0], column("Period end")[0]]).toEqual(["FY2026 Q1", toSerial(2025, 4, 30)]);
  });
});
