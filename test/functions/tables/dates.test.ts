import fc from "fast-check";
import { expect, test } from "vitest";
import { date, dates } from "../../../functions/tables";
import { fromSerial, isoDate } from "../../../src/dates/serial";
import { InputError } from "../../../src/errors";

const naming = { label: "Date", description: "" };
const read = (cell, dateOrder?) => date(naming).read(cell, { name: "asOf", dateOrder });

test.each([
  45688,
  45688.75,
  20250131,
  "45688",
  "20250131",
  "2025-01-31",
  "2025/1/31",
  "2025. 1. 31.",
  "2025年1月31日",
  "2025-01-31T23:59:59.999Z",
  "2025-01-31 00:00:00+09:00",
  "1/31/2025 4:00 PM",
  "31.01.25",
  "31-Jan-25",
  "31JAN2025",
  "31st of January, 2025",
  "Jan. 31, 2025",
  "Friday, January 31, 2025",
  "Fri, 31 Jan 2025 16:00:00 GMT",
  "2025-Jan-31",
])("%s is 31 January 2025", (cell) => expect(isoDate(read(cell))).toBe("2025-01-31"));

test.each([2025, 1 / 31 / 2025, 0, -1, true, "2025", "Jan 2025", "2025-02-30", "31/31/2025", "31 Foo 2025", "#N/A"])(
  "%s is refused",
  (cell) => expect(() => read(cell)).toThrow(/asOf is .* must be a date/),
);

test("a two-digit expiry year is in this century", () => {
  expect(isoDate(read("1/15/35"))).toBe("2035-01-15");
});

test("a row of dates shares its order", () => {
  const { values } = dates(naming, 9).read([["01/02/2025", "13/02/2025"]], { name: "periodEnds" });
  expect(values.map(isoDate)).toEqual(["2025-02-01", "2025-02-13"]);
});

test("any date reads back from any spelling", () => {
  fc.assert(
    fc.property(fc.integer({ min: 7306, max: 109574 }), fc.constantFrom("/", "-", "."), (serial, mark) => {
      const { year, month, day } = fromSerial(serial);
      const long = new Date(Date.UTC(year, month - 1, day)).toUTCString();
      expect([
        read([year, month, day].join(mark)),
        read([day, month, year].join(mark), "dmy"),
        read([month, day, year].join(mark), "mdy"),
        read(long),
      ]).toEqual([serial, serial, serial, serial]);
    }),
  );
});

test("any text gives a date in range or a refusal", () => {
  const pieces = fc.constantFrom(..."0 1 12 31 99 2025 / - . : , T Z + may Sept pm th".split(" "), " ");
  const texts = fc.oneof(fc.string({ unit: pieces, maxLength: 9 }), fc.string({ unit: "binary" }));
  fc.assert(
    fc.property(texts, (text) => {
      try {
        return /^(19[2-9]|2[01]\d)\d-\d\d-\d\d$/.test(isoDate(read(text)));
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { numRuns: 3000 },
  );
});

test("a 1904 workbook's serials move once, and other spellings do not", () => {
  const context = { name: "dates", is1904: true };
  const cells = [44226, "44226", 20250131, "2025-01-31"];
  expect(cells.map((cell) => date(naming).read(cell, context))).toEqual(Array(4).fill(45688));
  expect(dates(naming, 9).read([cells], context).values).toEqual(Array(4).fill(45688));
});
