import { expect, test } from "vitest";
import { VERSION } from "../../../functions/version";
import { HOSTS, openApp } from "../../support/browser";

const EXPECTED = { office: ["Excel", "Windows"], playground: ["Playground", "Browser"] };
const shown = (app, label) =>
  app.pane
    .getByRole("row", { name: new RegExp(`^${label}`) })
    .getByRole("cell")
    .innerText();

test.each(HOSTS)("%s: the page names the host, and the self-test passes and leaves no trace", async (host) => {
  const app = await openApp(host);
  const sheets = await app.sheetNames();
  await app.click("Diagnostics");
  expect([await shown(app, "Host"), await shown(app, "Platform")]).toEqual(EXPECTED[host]);
  expect(await shown(app, "Add-in version")).toBe(VERSION);

  await app.click("Run the self-test");
  await app.pane.getByText(/checks (passed|failed)/).waitFor();
  await app.screenshot(`diagnostics-${host}`);
  expect(await app.pane.innerText()).toMatch(/All \d\d+ checks passed/);
  expect(await app.violations()).toEqual([]);
  expect(await app.sheetNames()).toEqual(sheets);
  expect(await app.workbook.readSetting("eso.generated")).toBe(null);
  await expect.poll(() => shown(app, "Pending calls")).toBe("0");
});

test("the self-test reports what differs when Excel's cached metadata is out of date", async () => {
  const app = await openApp("office", { staleArguments: { BLACKSCHOLES: 6 } });
  await app.click("Diagnostics");
  await app.click("Run the self-test");
  await app.pane.getByText(/checks failed/).waitFor();
  expect(await app.pane.innerText()).toMatch(
    /design 1\s+Expected 2565599 in row 1, column 1, but found the error #VALUE!/,
  );
  expect(await app.sheetNames()).toEqual(["Sheet1"]);
});
