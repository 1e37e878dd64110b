import { beforeAll, expect, test } from "vitest";
import { ClosePackage } from "../../../../taskpane/wizards/close/closing/package";
import { day, eventsOf, grantsOf, tableOf } from "../../../functions/catalog/accounting/register";
import { openPlan } from "../../../support/plans";
import { calls, planOf } from "./package";

// One package goes through these tests in order. G costs 3,000 a year, and the figures are worked by hand.
const typed = (grid) => ({ source: "Typed", grid });
const ANSWERS = {
  origin: "tables",
  grants: typed(grantsOf({ Holder: "=1+1", Department: "Sales", Strike: 30, Vesting: "3y annual" })),
  events: typed(eventsOf([["2026-07-01", "modify", null, 2, { "New vesting": "1y semiannual" }]])),
  standard: "asc718",
  attribution: "straight-line",
  forfeitures: "actual",
  dayCount: "actual",
  taxRate: 0.25,
  assumptions: typed(tableOf([{ Date: "2025-01-01", Price: 25, Volatility: 0.6, Rate: 0.025, Yield: 0.005, Term: 3 }])),
  calendar: "typed",
  typedStart: day("2025-01-01"),
  typedEnds: ["2025-12-31", "2026-12-31"].map((end) => ({ end: day(end) })),
  period: day("2025-12-31"),
  averagePrice: 50,
};
const CLOSE = { sheet: "close" };

let book;
beforeAll(async () => {
  book = await openPlan(await planOf(ANSWERS));
}, 60_000);

/** Types cells into a list's row by their headings, leaving its formulas alone. */
async function typeRow(list, row, cells) {
  const area = book.locate(list);
  const [headings] = book.read({ ...area, rows: 1 });
  const blocks = Object.entries(cells).map(([heading, cell]) => ({
    row: area.row + row,
    column: headings.indexOf(heading),
    cells: [[cell]],
  }));
  await book.workbook.writeCells(area.sheet, blocks);
  await book.settled();
}

test("the package ties out, and a holder named =1+1 stays text", () => {
  expect(book.problems()).toEqual([]);
  expect(book.value("Period_expense")).toBe(3000);
  expect(book.value("Deferred tax asset", CLOSE)).toBe(750);
  expect(book.value("Shares added for diluted EPS", CLOSE)).toBeCloseTo(900 - (27_000 + 7500) / 50, 6);
  expect(book.table("Vesting start")[0].Holder).toBe("=1+1");
});

test("a bad row is listed by its sheet row, and stops both the figures and the close", async () => {
  await typeRow("Grant_list", 2, { "Grant ID": "007", "Grant date": day("2025-01-01"), Quantity: 300, Strike: 25 });
  const sheetRow = book.locate("Grant_list").row + 3;
  expect(book.table("Severity")).toMatchObject([
    { Severity: "Error", Row: sheetRow, Reason: expect.stringMatching(/Vesting is blank/) },
  ]);
  expect([book.value("Period_expense"), book.value("Package_checks")]).toEqual(["See Problems", "CHECK"]);
  const opened = await ClosePackage.open(book.workbook, book.generated);
  await expect(opened.close(await opened.standing(), calls)).rejects.toThrow(/nothing was booked/);
});

test("a grant typed under the list is valued, and its new department and later vest date follow", async () => {
  await typeRow("Grant_list", 2, { Vesting: "6y cliff", Department: "Legal" });
  expect(book.problems()).toEqual([]);
  const value = book.table("Vesting start")[1]["Fair value"];
  expect(value).toBe(await calls.number("BS", 25, 25, 3, 0.6, 0.025, 0.005));
  const legal = book.table("Debit").find(({ Department }) => Department === "Legal");
  expect(legal.Debit).toBeCloseTo((300 * value * 365) / 2191, 2);
  expect(book.value("Periods to the last vest date")).toBe(7);
});

test("grants pasted past the rows that have formulas are valued from the pane, with a warning if on an old price", async () => {
  const shares = {
    "Grant ID": "Late",
    Type: "RSU",
    "Grant date": day("2027-01-01"),
    Quantity: 10,
    Vesting: "1y cliff",
  };
  await typeRow("Grant_list", 60, { ...shares, Volatility: 0.5 });
  const opened = await ClosePackage.open(book.workbook, book.generated);
  await opened.valueNewGrants();
  await book.settled();
  const list = book.locate("Grant_list");
  const [headings, row] = [0, 60].map((down) => book.row({ ...list, row: list.row + down, rows: 1 }));
  expect(["Fair value", "Volatility"].map((heading) => row[headings.indexOf(heading)])).toEqual([25, 0.5]);
  expect(book.value("Grants valued on older assumptions")).toBe(1);
  await expect(opened.valueNewGrants()).rejects.toThrow(/already/);
});

test("native tranche formulas agree with the ledger under other policies, after a modification", async () => {
  const policies = [["ASC 718"], ["accelerated"], ["estimated"], [0.1], ["months"]];
  await book.set("Reporting_period", [[day("2026-12-31")], [day("2025-01-01")], [null], ...policies]);
  // The last tranche had earned half of its 3,000 and none of its 600, and has served a half of what is left.
  const left = 0.9 ** 0.5;
  expect(book.value("Cost to date", { sheet: "detail" })).toBeCloseTo(6000 + 1200 + (2250 + 300) * left, 6);
  expect(book.problems()).toEqual([]);
});

test("closing books every open period so far, once", async () => {
  const opened = await ClosePackage.open(book.workbook, book.generated);
  const before = book.cells("journal");
  await opened.close(await opened.standing(), calls);
  await book.settled();
  expect(book.table("Status", { sheet: "periods" }).map(({ Status }) => Status)).toEqual(["Closed", "Closed"]);
  expect(book.cells("journal")).toEqual(before);
  expect(book.problems()).toEqual([]);
  await expect(opened.close(await opened.standing(), calls)).rejects.toThrow(/closed already/);
});
