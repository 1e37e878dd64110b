import { fromIsoDate } from "../../../../src/dates/serial";
import { byLabel, call } from "../../../support/eso";

export const day = fromIsoDate;
export const YEARS = [["2025-12-31", "2026-12-31", "2027-12-31"]];

/** 900 options worth 10 each, granted on 1 January 2025. No year to 2027 has a leap day, so sums come out round. */
export const PLAIN = {
  "Grant ID": "G",
  "Grant date": "2025-01-01",
  Quantity: 900,
  "Fair value": 10,
  Vesting: "3y cliff",
};

/** Objects as a table with a header. */
export function tableOf(rows) {
  const headers = [...new Set(rows.flatMap(Object.keys))];
  return rows.length === 0 ? null : [headers, ...rows.map((row) => headers.map((header) => row[header] ?? null))];
}

export const grantsOf = (...changes) => tableOf(changes.map((change) => ({ ...PLAIN, ...change })));

/** Each event is [date, event, quantity, value, other columns], for the grant G unless those say otherwise. */
export const eventsOf = (events) =>
  tableOf(
    events.map(([Date, Event, Quantity, Value, more]) => ({ Date, "Grant ID": "G", Event, Quantity, Value, ...more })),
  );

/** The Total row of one grant's expense. */
export function expense(grant, events = [], settings = null, periods = YEARS) {
  return call("EXPENSE", grantsOf(grant), periods, eventsOf(events), settings).at(-1).slice(1);
}

export function warnings(grant, events = [], settings = "") {
  return byLabel(call("EXPENSE", grantsOf(grant), YEARS, eventsOf(events), `${settings};output=details`)).Warnings;
}

/** A spill's rows by their labels. */
export const rowsOf = (table) => Object.fromEntries(table.map(([label, ...cells]) => [label, cells]));
