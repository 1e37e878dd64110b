import { expect, test } from "vitest";
import { isoDate } from "../../../../src/dates/serial";
import { call } from "../../../support/eso";
import { day, eventsOf, expense, grantsOf, YEARS } from "./register";

// Mistakes that real spreadsheets and expense tools have made. Expected values are worked by hand.

test("month-end drift and the leap day", () => {
  const dates = (...args) =>
    call("VESTING", ...args)
      .slice(1)
      .map(([date]) => isoDate(date));
  expect(dates("2024-01-31", 3, "3m monthly")).toEqual(["2024-02-29", "2024-03-31", "2024-04-30"]);
  expect(dates("2024-02-29", 4, "4y annual")).toEqual(["2025-02-28", "2026-02-28", "2027-02-28", "2028-02-29"]);
});

test("thirds of 1,000 add to 1,000", () => {
  for (const schedule of ["3y annual", "1/3 annual", "33.33/33.33/33.33 annual"]) {
    expect(call("VESTING", "2025-01-01", 1000, schedule).map((row) => row[1])).toEqual(["Units", 333, 333, 334]);
  }
  expect(expense({ Quantity: 1000, "Fair value": 1 })).toEqual([333.33, 333.34, 333.33]);
});

test("a schedule that adds to 130%", () => {
  expect(() => expense({ Vesting: "50/50/30 annual" })).toThrow(/row 2.*130%/);
});

test("vesting more than was granted", () => {
  expect(() => expense({ Vesting: "2026-01-01: 500; 2027-01-01: 500" })).toThrow(
    /vests 1,000 units, but there are 900/,
  );
  expect(() => expense({}, [["2025-06-30", "estimate", 901]], "forfeitures=estimated")).toThrow(
    /only 900 were granted/,
  );
});

test("expensing after a leaver's date", () => {
  expect(expense({ Vesting: "3y annual" }, [["2026-02-01", "leave"]])).toEqual([3000, 0, 0]);
});

test("a February year end, and one of 52 or 53 weeks", () => {
  const perDay = { "Grant date": "2023-03-01", Quantity: 1096, "Fair value": 1 };
  expect(expense(perDay, [], null, [["2024-02-29", "2025-02-28", "2026-02-28"]])).toEqual([366, 365, 365]);
  const weeks = [["2024-02-03", "2025-02-01", "2026-01-31"]];
  expect(expense({ ...perDay, "Grant date": "2023-01-29", Vesting: "3y cliff" }, [], null, weeks)).toEqual([
    371, 364, 361,
  ]);
});

test("000123 keeps its zeros, and is not 123", () => {
  const grants = grantsOf({ "Grant ID": "000123" });
  expect(call("EXPENSE", grants, YEARS)[1][0]).toBe("000123");
  const events = eventsOf([["2026-01-01", "leave", null, null, { "Grant ID": 123 }]]);
  expect(() => call("EXPENSE", grants, YEARS, events)).toThrow(/no grant 123.*leading zeros/);
});

test("a duplicate ID does not overwrite the first", () => {
  expect(() => call("EXPENSE", grantsOf({}, { Quantity: 5 }), YEARS)).toThrow(/row 3: G is also in row 2/);
});

test("exercise the day before the cliff", () => {
  const grant = { Vesting: "4y monthly, 1y cliff" };
  expect(() => expense(grant, [["2025-12-31", "exercise", 1, 50]])).toThrow(/next vest date is 2026-01-01/);
  expect(expense(grant, [["2026-01-01", "exercise", 225, 50]])).toEqual(expense(grant));
});

test("a leaver entered after the close", () => {
  expect(expense({}, [["2025-11-30", "leave", null, null, { Entered: "2026-02-10" }]])).toEqual([3000, -3000, 0]);
  const booked = [
    ["Grant ID", "Period end", "Cumulative cost"],
    ["G", day("2025-12-31"), 3000],
  ];
  const table = call("EXPENSE", grantsOf({}), YEARS, eventsOf([["2025-11-30", "leave"]]), null, booked);
  expect(table.at(-1)).toEqual(["Total", 3000, -3000, 0]);
});

test("bad rows are never left out of a total, and are reported together", () => {
  const grants = grantsOf(
    {},
    { "Grant ID": "B", Quantity: "lots" },
    { "Grant ID": "C", "Fair value": 0 },
    { "Grant ID": "D", Expiry: "2026-01-01" },
  );
  const events = eventsOf([
    ["2026-01-01", "exercise", 10, 50],
    ["2026-01-01", "leave", null, null, { "Grant ID": "B" }],
    ["soon", "leave"],
  ]);
  expect(() => call("EXPENSE", grants, YEARS, events)).toThrow(/5 rows are bad.*row 3.*row 4.*row 5.*row 2.*row 4/);
  expect(call("EXPENSE", grants, YEARS, events, "output=problems").map((row) => row.slice(0, 3).join())).toEqual([
    "Severity,Table,Row",
    "Error,grants,3",
    "Error,grants,4",
    "Error,grants,5",
    "Error,events,2",
    "Error,events,4",
  ]);
});
