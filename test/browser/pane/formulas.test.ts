import { expect, test } from "vitest";
import { HOSTS, openApp } from "../../support/browser";
import { expectGrid } from "../../support/cases";

// The values are those of Boschen, Jones and Smith, appendix B.
test.each(HOSTS)("a function is found, filled in, inserted and explained in the %s host", async (hostName) => {
  const app = await openApp(hostName);
  const inspect = async (name) => {
    expect(await app.violations()).toEqual([]);
    await app.screenshot(`pane-${hostName}-${name}`, 1400);
  };
  await app.addSheet("My model");
  await app.set("'My model'!A1", [[53], [58], [63]]);
  await app.set("'My model'!C3", "mine");

  await app.click("Functions");
  await app.pane.getByRole("searchbox").fill("black scholes");
  await inspect("search");
  await app.click("ESO.BS");
  await app.click("Load the example");
  await app.pane.getByText("= 15.8697").waitFor();
  await app.select("'My model'!A1:A3");
  await app.click("Take Strike");
  await app.pane.getByRole("cell", { name: "14.1832" }).waitFor();
  await inspect("function");

  await app.select("'My model'!C1");
  await app.click("Insert in C1");
  await app.pane.getByText("C1:C3, which is not empty").waitFor();
  await app.select("'My model'!B1");
  await app.click("Insert in B1");
  await app.pane.getByText("Inserted in 'My model'!B1").waitFor();
  const filled = [
    [17.78, null],
    [15.87, null],
    [14.18, "mine"],
  ];
  expectGrid(await app.read("'My model'!B1:C3"), filled, 0.005);

  await app.click("Home");
  await app.click("Explain this cell");
  await app.select("'My model'!B3");
  await app.pane.getByRole("row", { name: /^Strike 63 from/ }).waitFor();
  await app.pane.getByRole("row", { name: /^d1 0\.270/ }).waitFor();
  await inspect("explain");

  await app.set("'My model'!A3", -63);
  await app.pane.getByText("strike is -63, but must be").waitFor();
  await app.select("'My model'!C3");
  await app.pane.getByText("This cell has no ESO formula").waitFor();
});

test("a long calculation shows its progress, is cancelled, and never leaves an old result on show", async () => {
  const app = await openApp("office");
  const field = (name) => app.pane.getByRole("textbox", { name, exact: true });
  await app.click("Functions");
  await app.click("ESO.MONTECARLO");
  await app.click("Load ");
  const result = app.pane.locator("output");
  const first = await result.textContent();

  await app.pane.getByText(/^Settings/).click();
  await field("Paths").fill("10,000,000");
  expect(await result.count()).toBe(0);
  await app.pane.locator("[role=progressbar][aria-valuenow]").waitFor();
  await app.click("Cancel");
  await app.pane.getByText("The calculation was cancelled.").waitFor();
  await app.click("Load ");
  expect(await result.textContent()).toBe(first);
});
