import { expect, test } from "vitest";
import {
  addMonths,
  endOfMonth,
  FIRST_SERIAL,
  fromIsoDate,
  fromSerial,
  isoDate,
  LAST_SERIAL,
  toSerial,
} from "../../../src/dates/serial";

// Source: ECMA-376 part 1, "Date Conversion for Serial Date-Times".
test("the ends of the 1900 date system", () => {
  expect(isoDate(FIRST_SERIAL)).toBe("1900-03-01");
  expect(isoDate(LAST_SERIAL)).toBe("9999-12-31");
});

test("every day of a 400-year cycle agrees with the platform's UTC calendar, both ways", () => {
  const wrong = [];
  for (let serial = FIRST_SERIAL; serial <= FIRST_SERIAL + 146_097; serial++) {
    const date = new Date(Date.UTC(1899, 11, 30 + serial));
    const { year, month, day } = fromSerial(serial);
    const agrees = year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && day === date.getUTCDate();
    if (!agrees || toSerial(year, month, day) !== serial) wrong.push(serial);
  }
  expect(wrong).toEqual([]);
});

test.each([
  ["2024-01-31", 1, "2024-02-29"],
  ["2023-01-31", 1, "2023-02-28"],
  ["2024-02-29", 12, "2025-02-28"],
  ["2024-02-29", 1, "2024-03-29"],
  ["2024-03-31", -13, "2023-02-28"],
  ["2024-12-15", 1, "2025-01-15"],
])("%s plus %i months is %s", (start, months, expected) => {
  expect(isoDate(addMonths(fromIsoDate(start), months))).toBe(expected);
});

test("month ends", () => {
  expect(isoDate(endOfMonth(fromIsoDate("2024-02-01")))).toBe("2024-02-29");
  expect(isoDate(endOfMonth(fromIsoDate("2024-02-29"), 10))).toBe("2024-12-31");
});

test("a time of day is dropped, and text that is no date has no serial", () => {
  expect(isoDate(45658.99)).toBe("2025-01-01");
  expect(["2023-02-29", "2023-13-01", "2023-1-1", ""].filter(fromIsoDate)).toEqual([]);
});
