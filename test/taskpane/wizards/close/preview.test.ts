import { expect, test } from "vitest";
import { isoDate } from "../../../../src/dates/serial";
import { draftsOf, readForm } from "../../../../taskpane/kit/wizard/form";
import { calendarOf } from "../../../../taskpane/wizards/close/answers";
import { EXAMPLE } from "../../../../taskpane/wizards/close/example";
import { previewClose } from "../../../../taskpane/wizards/close/preview";
import { STEPS } from "../../../../taskpane/wizards/close/steps";
import { day, grantsOf } from "../../../functions/catalog/accounting/register";
import { calls } from "./package";

const blockers = (answers) =>
  readForm(STEPS, draftsOf(STEPS, answers)).flatMap(({ blocker }) => blocker?.message ?? []);
const typed = (grid) => ({ source: "Typed", grid });

test("the example has 200 grants and nothing to warn of", async () => {
  expect(EXAMPLE.grants.grid).toHaveLength(201);
  expect(blockers(EXAMPLE)).toEqual([]);
  const { badRows, warnings, valuedOnEarlierRows } = await previewClose(EXAMPLE, calls);
  expect([badRows, warnings, valuedOnEarlierRows]).toEqual([[], [], 0]);
});

test("the calendar starts with the fiscal year, whenever that ends", () => {
  const firstOf = (answers) => {
    const { start, ends } = calendarOf({ calendar: "quarters", ...answers });
    return [start, ...ends.slice(0, 4)].map(isoDate);
  };
  const february = ["2023-03-01", "2023-05-31", "2023-08-31", "2023-11-30", "2024-02-29"];
  expect(firstOf({ yearEnd: "2", period: day("2024-02-29") })).toEqual(february);
  expect(firstOf({ yearEnd: "2", period: day("2023-05-31") })).toEqual(february);
  expect(blockers({ ...EXAMPLE, period: day("2025-09-15") })).toEqual([
    expect.stringMatching(/did you mean 2025-09-30/),
  ]);
});

test("a register is refused at its own step for faults between its rows", () => {
  expect(blockers({ ...EXAMPLE, grants: typed(grantsOf({}, {})), events: undefined })).toEqual([
    expect.stringMatching(/1 bad row/),
  ]);
});

test("a grant that cannot be valued says why, and there are no figures", async () => {
  const unvalued = { "Fair value": null, "Grant date": "2025-06-01" };
  const grants = grantsOf(
    { ...unvalued, "Grant ID": "Early", "Grant date": "2020-01-01" },
    { ...unvalued, "Grant ID": "Market", Type: "PSU", Condition: "market" },
    { ...unvalued, "Grant ID": "Endless", Strike: 30 },
    { ...unvalued, "Grant ID": "Free", Expiry: "2035-05-31" },
  );
  const { badRows, figures } = await previewClose({ ...EXAMPLE, grants: typed(grants), events: undefined }, calls);
  expect(figures).toBeUndefined();
  expect(badRows.map(({ reason }) => reason)).toEqual(
    [/Early.*no assumptions dated/, /Market award wizard/, /needs an Expiry/, /strike is blank/].map((words) =>
      expect.stringMatching(words),
    ),
  );
});

test("a lone option whose term cannot be found is a bad row, not a failed preview", async () => {
  const grants = grantsOf({
    "Fair value": null,
    "Grant date": "2025-06-01",
    Vesting: null,
    Strike: 30,
    Expiry: "2035-05-31",
  });
  const capTable = { source: "Package", grants, events: [["Date", "Grant ID", "Event"]], problems: [], notes: [] };
  const { badRows } = await previewClose({ ...EXAMPLE, grants: undefined, events: undefined, capTable }, calls);
  expect(badRows.map(({ reason }) => reason)).toContainEqual(expect.stringMatching(/^Vesting is blank/));
});
