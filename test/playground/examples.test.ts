import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { examplesPlan } from "../../playground/examples";
import { readExtras } from "../../playground/workbook/extras";
import { call } from "../support/eso";
import { openBook, openPlan } from "../support/plans";

test("every example works, follows its inputs, and explains the mistake that it invites", async () => {
  const book = await openPlan(examplesPlan());
  expect(book.problems()).toEqual([]);
  expect(book.value("Black-Scholes, held to expiry")).toBe(call("BS", 50, 50, 10, 0.3, 0.075, 0.025));

  await book.set("Vesting period", 4);
  expect(book.value("Lattice")).toBe(call("LATTICE", 50, 50, 10, 0.3, 0.075, 0.025, 4, 0.03, 2));
  expect(book.problems()).toEqual([]);
  await book.set("Volatility", 30, { nth: 0 });
  expect(book.problems()).toContainEqual(expect.stringMatching(/did you mean 30%/));
});

test("a workbook stored in format 1 still opens, with its charts", async () => {
  const book = openBook(
    JSON.parse(readFileSync(new URL("../fixtures/playground-format-1.json", import.meta.url), "utf8")),
  );
  await book.settled();
  expect(book.problems()).toEqual([]);
  expect(book.value("Black-Scholes, held to expiry")).toBe(call("BS", 60, 50, 10, 0.3, 0.075, 0.025));
  expect(book.row("Expense")).toHaveLength(3);
  expect(readExtras(book.grid, book.grid.book.getSheetByName("Examples")).charts).toHaveLength(1);
});
