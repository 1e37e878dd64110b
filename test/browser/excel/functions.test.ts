import { expect, test } from "vitest";
import { openApp } from "../../support/browser";
import { call } from "../../support/eso";

/** Black-Scholes at 58, 58, 3 years, 40% and 2% in the ASC 718 case, and with its 1% dividend compounded quarterly. */
const [PLAIN, WITH_DIVIDEND] = [expect.closeTo(17.0, 2), expect.closeTo(15.8697, 4)];
const SLOW = '=ESO.MONTECARLO(50, 50, 10, 30%, 7.5%, 2.5%, 3, 5%, 3, "paths=2000000; steps=400")';

test("values, spills and errors reach the cells through office.js", async () => {
  const app = await openApp("office");
  await app.set("A1", [
    [0.4, "=ESO.BS(58, 58, 3, A1:A4, 2%)", '=ESO.BLACKSCHOLES(58, 58, 3, 40%, 2%, 1%, "compounding=quarterly")'],
    [40, null, "=ESO.BS(58,58,3,40,2%)"],
    ["=NA()", null, "=ESO.BS(58, 58, 3, A3, 2%)"],
    [0.4, null, '=ESO.BS(58, 58, 3, 40%, 2%, , "output=details")'],
  ]);
  expect(await app.row("B1:B4")).toEqual([PLAIN, "#VALUE!", "#VALUE!", PLAIN]);
  expect(await app.message("B2")).toMatch(/volatility.*40%/is);
  expect(await app.message("B3")).toContain("#N/A");

  expect(await app.row("C1:C3")).toEqual([WITH_DIVIDEND, "#VALUE!", "#VALUE!"]);
  expect(await app.message("C2")).toMatch(/volatility.*40%/is);
  expect(await app.message("C3")).toContain("#N/A");

  const details = call("BS", 58, 58, 3, 0.4, 0.02, null, "output=details");
  const near = details.map((line) => line.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 10) : cell)));
  expect(await app.read(`C4:D${3 + details.length}`)).toEqual(near);
});

test.each(["desktop", "web"])(
  "%s: a blank cell is a default where there is one, and refused elsewhere",
  async (platform) => {
    const app = await openApp("office", { platform });
    await app.set("A1", [
      "=ESO.BS(58, 58, 3, 40%, 2%, Z1, Z2)",
      "=ESO.BS(58, Z1, 3, 40%, 2%)",
      "=ESO.LATTICE(50, 50, 10, 30%, 7.5%, 2.5%, Z1, Z2, Z3)-ESO.LATTICE(50, 50, 10, 30%, 7.5%, 2.5%)",
      "=ESO.BS(58, 58, 3, 40%, 2%, 1%, Y5:Z7)",
    ]);
    await app.set("Y5", ["compounding", "quarterly"]);
    expect(await app.row("A1:D1")).toEqual([PLAIN, "#VALUE!", 0, WITH_DIVIDEND]);
    expect(await app.message("B1")).toMatch(/strike/i);
  },
);

test("with cached metadata that lacks the later arguments, the invocation is not taken for one", async () => {
  const app = await openApp("office", { staleArguments: { BS: 5, BLACKSCHOLES: 6 } });
  await app.set("A1", ["=ESO.BS(58, 58, 3, 40%, 2%)", "=ESO.BLACKSCHOLES(58, 58, 3, 40%, 2%)"]);
  expect(await app.row("A1:B1")).toEqual([PLAIN, PLAIN]);
});

test("a call that Excel cancels stops, and the page answers while it runs", async () => {
  const app = await openApp("office");
  await app.enter("A1", SLOW);
  await app.click("Diagnostics");
  const pending = app.pane.getByRole("row", { name: /^Pending calls/ }).getByRole("cell");
  await expect.poll(() => pending.innerText()).toBe("1");

  await app.set("A1", "=ESO.BS(58, 58, 3, 40%, 2%)");
  expect(await app.value("A1")).toEqual(PLAIN);
  await expect.poll(() => pending.innerText()).toBe("0");
  expect(await app.page.evaluate(() => host.functions.counts)).toEqual({ invoked: 2, cancelled: 1, answered: 1 });
});
