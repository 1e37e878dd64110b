import { expect, test } from "vitest";
import { HOSTS, openApp } from "../../support/browser";

test.each(HOSTS)("%s: stuck formulas are entered again, and nothing else is touched", async (host) => {
  const app = await openApp(host);
  await app.addSheet("Stuck");
  await app.set("Stuck!A1", [
    ["=_xldudf_ESO_BS(58, 58, 3, 40%, 2%)"],
    ["=IFERROR(2*_xldudf_ESO_BS(58, 58, 3, 40%, 2%), 0)"],
    ["=ESO.MISSPELT(1)"],
    ["'=_xldudf_ESO_BS(1)"],
  ]);
  expect(await app.row("Stuck!A1:A3")).toEqual(["#NAME?", 0, "#NAME?"]);

  await app.click("Repair formulas");
  await app.click("Find and repair");
  await app.pane.getByText("Repaired 2 formulas.").waitFor();
  await app.pane.getByText(/still show #NAME.*'Stuck'!A3\./).waitFor();
  expect(await app.violations()).toEqual([]);
  await app.screenshot(`repair-${host}`);
  // Black-Scholes at these inputs is 17.00 in the ASC 718 case.
  expect(await app.row("Stuck!A1:A4")).toEqual([
    expect.closeTo(17, 2),
    expect.closeTo(34, 1),
    "#NAME?",
    "=_xldudf_ESO_BS(1)",
  ]);
});
