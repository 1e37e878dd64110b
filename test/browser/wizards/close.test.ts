import { expect, test } from "vitest";
import { isoDate } from "../../../src/dates/serial";
import { EXAMPLE } from "../../../taskpane/wizards/close/example";
import { day } from "../../functions/catalog/accounting/register";
import { openApp } from "../../support/browser";
import { openExample } from "../../support/wizard";

const [THIRD_QUARTER, FOURTH_QUARTER] = [day("2025-09-30"), day("2025-12-31")];
const CLOSE = { sheet: "Close" };

/** The example's register as another system might export it. */
function exportedGrants() {
  const renamed = {
    "Grant ID": "Award ID",
    Holder: "Employee Name",
    Quantity: "Granted Qty",
    Strike: "Exercise Price",
  };
  const [header, ...rows] = EXAMPLE.grants.grid;
  const text = (cell, at) => {
    if (typeof cell !== "number") return cell ?? "";
    return /date|expiry|eligible/i.test(header[at]) ? isoDate(cell) : String(cell).replace(".", ",");
  };
  const lines = [
    ["Grant report"],
    [],
    header.map((label) => renamed[label] ?? label),
    ...rows.map((row) => row.map(text)),
  ];
  return {
    name: "grants.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(`\ufeff${lines.map((line) => line.join(";")).join("\r\n")}`),
  };
}

test("200 grants are imported, a quarter is closed, and a late leaver catches up in the next", async () => {
  const app = await openApp("office");
  const wizard = await openExample(app, "Close the quarter");
  await app.pane.getByLabel("Grants: file").setInputFiles(exportedGrants());
  await app.pane.getByText("grants.csv").first().waitFor();
  await wizard.walk("close");
  expect(await app.value("Package_checks", CLOSE)).toBe("OK");

  const expenseByGrant = async () => {
    const rows = await app.table("Opening", { sheet: "By grant" });
    return (id, period) => rows.find((row) => row["Grant ID"] === id)[period];
  };
  const before = await expenseByGrant();
  const journal = await app.cells("Journal");
  // By hand: 1,200 options worth 10, over the 1,461 days from 15 February 2023, of which 959 are served.
  expect(before("000001", THIRD_QUARTER)).toBeCloseTo((12_000 * 92) / 1461, 1);

  await app.click("Close this period");
  await app.click("Book and close");
  await app.pane.getByRole("button", { name: "Report on 2025-12-31" }).waitFor();
  expect(await app.violations()).toEqual([]);

  const events = await app.locate("Event_list", { sheet: "Events" });
  await app.set({ ...events, row: events.row + EXAMPLE.events.grid.length }, [
    day("2025-08-01"),
    "'000001",
    null,
    "leave",
  ]);
  const after = await expenseByGrant();
  expect(after("Total", THIRD_QUARTER)).toBe(before("Total", THIRD_QUARTER));
  expect(await app.cells("Journal")).toEqual(journal);
  // 29 of the 48 months had vested.
  const catchUp = (12_000 * 29) / 48 - (12_000 * 959) / 1461;
  expect(after("000001", FOURTH_QUARTER)).toBeCloseTo(catchUp, 2);

  await app.click("Home");
  await app.click("Close the quarter");
  await app.click("Report on 2025-12-31");
  await app.pane.getByRole("button", { name: "Close this period" }).waitFor();
  expect(await app.value("Of which catch-up from closed periods", CLOSE)).toBeCloseTo(catchUp, 2);
  expect(await app.value("Package_checks", CLOSE)).toBe("OK");
});
