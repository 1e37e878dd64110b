import { expect, test } from "vitest";
import { callsOn } from "../../../../taskpane/kit/calls";
import { EXAMPLE } from "../../../../taskpane/wizards/dilution/answers";
import { dilutionPlan } from "../../../../taskpane/wizards/dilution/plan";
import { previewDilution } from "../../../../taskpane/wizards/dilution/preview";
import { call } from "../../../support/eso";
import { openPlan } from "../../../support/plans";

const calls = callsOn({ call: async (name, args) => call(name, ...args) });

test("the sheet's own arithmetic agrees with the function's details, before and after a change", async () => {
  const book = await openPlan(dilutionPlan(EXAMPLE));
  for (const changes of [{}, { volatility: 0.8, shares: 3_000_000, compounding: "annual" }]) {
    const answers = { ...EXAMPLE, ...changes };
    for (const key of ["volatility", "shares"]) await book.set(key, answers[key]);
    await book.set("Compounding", answers.compounding);
    const details = await previewDilution(answers, calls);
    const [diluted, plain] = book.row("Tranche by tranche");
    expect(diluted).toBeCloseTo(details["Total diluted value"], 2);
    expect(plain).toBeCloseTo(details["Total Black-Scholes value"], 2);
    expect(book.value("Error as a share of the value")).toBeCloseTo(details["Relative error of a single average"], 8);
    expect(book.problems()).toEqual([]);
  }
});

test("one tranche has no error from averaging, and its label stays text", async () => {
  const tranches = [{ label: "=1+1", options: 2_500_000, strike: 106.21, termYears: 2 }];
  const market = { price: 90, shares: 1e7, volatility: 0.46, rate: 0.011, dividendYield: 0 };
  const book = await openPlan(dilutionPlan({ ...EXAMPLE, ...market, tranches }));
  const [row] = book.table("Effect of dilution");
  expect(row["Tranche by exercise price"]).toBe("=1+1");
  // The reference value in test/fixtures/cases/dilution.json.
  expect(row["Per option with dilution ($)"]).toBeCloseTo(18.21383, 4);
  expect(book.value("Error from using the average")).toBeCloseTo(0, 3);
  expect(book.problems()).toEqual([]);
});
