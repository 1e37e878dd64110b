import { expect, test } from "vitest";
import { call } from "../../../support/eso";
import { eventsOf, grantsOf, rowsOf, tableOf, warnings } from "./register";

const PERIODS = [["2025-12-31", "2026-12-31", "2027-12-31", "2028-12-31"]];
const pricesOf = (byDate) => tableOf(Object.entries(byDate).map(([Date, Price]) => ({ Date, Price })));
const report = (grant, events, settings, prices = {}) =>
  call("EXPENSE", grantsOf(grant), PERIODS, eventsOf(events), settings, null, pricesOf(prices));
const tax = (grant, events, settings, prices) => rowsOf(report(grant, events, `${settings}; output=tax`, prices));

test("the asset and the windfall of ASC 718-20-55 example 1 (from memory)", () => {
  const grant = { Quantity: 747_526, "Fair value": 14.69, Strike: 30 };
  const rows = tax(grant, [["2028-06-30", "exercise", 747_526, 60]], "taxRate=35%");
  expect(rows["Deferred tax asset at end"].slice(2).map(Math.round)).toEqual([3_843_405, 0]);
  expect(Math.round(rows["Of which windfall (shortfall)"][3])).toBe(4_005_618);
});

// The rest are worked by hand.
test("an ISO has no tax, and an option that lapses is a shortfall", () => {
  expect(tax({ Type: "ISO" }, [], "taxRate=25%")["Deferred tax asset at end"]).toEqual([0, 0, 0, 0]);
  const lapsed = tax({ Strike: 30, Expiry: "2028-06-30" }, [], "taxRate=25%");
  expect(lapsed["Deferred tax asset at end"]).toEqual([750, 1500, 2250, 0]);
  expect(lapsed["Of which windfall (shortfall)"]).toEqual([0, 0, 0, -2250]);
});

test("shares settle on vesting at that day's price, or wait for one", () => {
  const shares = { Type: "RSU" };
  expect(tax(shares, [], "taxRate=25%", { "2027-12-31": 14 })["Of which windfall (shortfall)"][3]).toBe(900);
  expect(tax(shares, [["2028-02-01", "release", 900, 8]], "taxRate=25%")["Of which windfall (shortfall)"][3]).toBe(
    -450,
  );
  expect(tax(shares, [], "taxRate=25%", { "2027-09-30": 14 })["Deferred tax asset at end"][3]).toBe(2250);
  expect(warnings({ ...shares, Vesting: "1y cliff" }, [], "taxRate=25%")).toMatch(/900 units with no share price/);
});

test("under IFRS 2 the asset follows intrinsic value, and the excess over cost is in equity", () => {
  const prices = { "2025-12-31": 35, "2026-12-31": 45, "2027-12-31": 28 };
  const rows = tax({ Strike: 30 }, [["2028-06-30", "exercise", 900, 50]], "standard=ifrs2; taxRate=40%", prices);
  expect(rows["Deferred tax asset at end"]).toEqual([600, 3600, 0, 0]);
  expect(rows["Deferred tax in equity"]).toEqual([0, 1200, -1200, 0]);
  expect(rows["Current tax benefit in income"]).toEqual([0, 0, 0, 3600]);
  expect(rows["Current tax in equity"]).toEqual([0, 0, 0, 3600]);
  expect(() => tax({ Strike: 30 }, [], "standard=ifrs2; taxRate=40%")).toThrow(/prices has no share price/);
});

test("the journal of a cash SAR that is paid out", () => {
  const grant = { Type: "cash SAR", Strike: 30, Department: "Sales" };
  expect(report(grant, [["2028-06-30", "exercise", 900, 42]], "taxRate=25%; output=journal").slice(1)).toEqual([
    ["Compensation cost", "Compensation expense", "Sales", 1800, ""],
    ["Compensation cost", "Cash-settled award liability", "", "", 1800],
    ["Cash settlement", "Cash-settled award liability", "", 10_800, ""],
    ["Cash settlement", "Cash", "", "", 10_800],
    ["Deferred tax", "Deferred tax asset", "", "", 2250],
    ["Deferred tax", "Deferred tax expense", "", 2250, ""],
    ["Current tax", "Income taxes payable", "", 2700, ""],
    ["Current tax", "Current tax expense", "", "", 2700],
    ["Total", "", "", 17_550, 17_550],
  ]);
});
