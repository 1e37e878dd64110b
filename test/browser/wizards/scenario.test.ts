import { expect, test } from "vitest";
import { HOSTS, openApp } from "../../support/browser";
import { expectGrid } from "../../support/cases";
import { openExample } from "../../support/wizard";
import { CASE_EXPENSE } from "../../taskpane/wizards/scenario/case";

const FIRST = { sheet: "Option expense" };

test.each(HOSTS)("the case study, from the wizard to a changed input, in the %s host", async (hostName) => {
  const app = await openApp(hostName);
  const expenseOf = (design, where = FIRST) => app.read(`Expense_${design}`, where);
  const wizard = await openExample(app, "Expense scenarios");
  await wizard.review();
  await app.pane.getByRole("row", { name: "Year 3 2,274,655 3,279,735" }).waitFor();
  await app.click("Step 1");
  if (hostName === "office") await wizard.walk("scenario");
  else await wizard.create();

  for (const [design, expense] of Object.entries(CASE_EXPENSE)) expectGrid(await expenseOf(design), [expense], 1);
  expect(await app.problems()).toEqual([]);

  // Appendix B's cumulative totals, scaled: 90/92 of 7,300,056 less 5,025,401, and a fifth more options.
  await app.set("Retention (holders who stay until vesting)", [0.97, 0.95, 0.9], FIRST);
  await app.set("Cumulative EPS growth", [0.2, 0.04, 0.25], FIRST);
  expectGrid(await expenseOf("service"), [[2_565_599, 2_459_801, 2_115_958]], 1);
  expectGrid(await expenseOf("quantity"), [[3_078_719, 941_601, 1.2 * 7_141_359 - 4_020_321]], 1);
  await app.pane.getByText("Figures in this chart").click();
  await app.pane.getByRole("cell", { name: "2,115,958" }).waitFor();

  // Appendix A's option, which is worth 10.21.
  await app.click("Home");
  const appendixA = { "Share price at grant": 25, "Strike (exercise price)": 25, "Risk-free rate": 0.025 };
  for (const [label, value] of Object.entries(appendixA)) await app.enter(label, value, FIRST);
  await app.set("Dividend yield", 0.005, FIRST);
  await app.set("Volatility", 0.6, FIRST);
  const [[firstYear]] = await expenseOf("service");
  expect((3 * firstYear) / (500_000 * 0.97)).toBeCloseTo(10.21, 2);

  const before = await app.cells(FIRST.sheet);
  await app.click("Expense scenarios");
  await app.click("Back to my answers");
  await wizard.create();
  expect(await app.cells(FIRST.sheet)).toEqual(before);
  expectGrid(await expenseOf("service", { sheet: "Option expense (2)" }), [CASE_EXPENSE.service], 1);
});
