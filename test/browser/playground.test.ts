import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readTableFile } from "../../functions/files";
import { openApp } from "../support/browser";

/** Boschen, Jones and Smith, appendix B. */
const FAIR_VALUE = expect.closeTo(15.87, 2);
const FORMULA = '=ESO.BS(58,58,3,40%,2%,1%,"compounding=quarterly")';
const KEY_DELAY_MS = 30;

const ready = (page) => page.waitForFunction(() => (globalThis.spreadsheet = globalThis.playground) !== undefined);
const saved = (page) => page.getByText("Saved in this browser").waitFor();
const alertOf = (page) => page.getByRole("banner").getByRole("alert");

async function reload(page) {
  await page.reload();
  await ready(page);
}

/** Opens a cell's editor as a user does, by its address in the name box and F2, and types. */
async function typeInto({ page }, address, text) {
  const nameBox = page.locator('[data-u-comp="defined-name"] input');
  await nameBox.fill(address);
  await nameBox.press("Enter");
  await page.keyboard.press("F2");
  await page.waitForFunction(() => spreadsheet.grid.book.isCellEditing());
  await page.keyboard.type(text, { delay: KEY_DELAY_MS });
}

/** Reads or replaces what the browser has stored, by key. */
function storage(page, replacement?) {
  return page.evaluate(async (value) => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open("eso-playground"));
    const store = database.transaction("workbooks", "readwrite").objectStore("workbooks");
    if (value) await done(store.put(value, "workbook"));
    const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
    return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  }, replacement);
}

async function startAfresh(page) {
  await page.getByRole("button", { name: "Start afresh" }).click();
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Delete the sheets" }).click()]);
  await ready(page);
}

test("formulas are typed with help, errors are explained, and the work survives a reload", async () => {
  const app = await openApp("playground");
  const { page } = app;
  expect(await app.problems()).toEqual([]);
  await page.locator("#charts").getByText("Value rises with volatility and term").waitFor();
  await app.screenshot("playground");

  await typeInto(app, "I7", "=ESO.BLA");
  await page.getByText("Black-Scholes fair value of one option.").click();
  await page.getByText("dividendYield").first().waitFor();
  await page.keyboard.type("58,58,3,40,2%)\n", { delay: KEY_DELAY_MS });
  const message = page.getByRole("status", { name: "Cell message" });
  await expect.poll(() => message.textContent()).toMatch(/^I7 \(#VALUE!\): volatility is 40.*did you mean 40%/);
  await app.screenshot("playground-error");

  await typeInto(app, "I10", `${FORMULA}\n`);
  await expect.poll(() => app.value("I10")).toEqual(FAIR_VALUE);
  await app.set("Share price", 60, { nth: 0 });
  const expense = await app.row("Expense");
  await saved(page);

  await reload(page);
  expect(await app.formula("I10")).toBe(FORMULA);
  expect(await app.row("Expense")).toEqual(expense);
  expect(await app.message("I7")).toMatch(/did you mean 40%/);

  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save as xlsx").click()]);
  const { grid } = readTableFile(download.suggestedFilename(), readFileSync(await download.path()));
  expect(grid[9][8]).toEqual(FAIR_VALUE);

  await page.getByRole("button", { name: "Start afresh" }).click();
  await page.getByRole("button", { name: "Cancel" }).click();
  expect(await app.value("I10")).toEqual(FAIR_VALUE);
  await startAfresh(page);
  expect(await app.value("I10")).toBeNull();
  expect(await storage(page)).toEqual({});
  expect(app.watch.requests.filter((url) => !url.includes(new URL(page.url()).origin))).toEqual([]);
});

test("one tab never silently replaces another's work, and a failed save is shown", async () => {
  const app = await openApp("playground");
  const { page } = app;
  const other = await page.context().newPage();
  await other.goto(page.url());
  await ready(other);
  await other.evaluate(() => spreadsheet.workbook.writeCells("Sheet1", [{ row: 0, column: 0, cells: [["theirs"]] }]));
  await saved(other);
  await other.close();

  const stored = async () => JSON.stringify(await storage(page));
  await app.set("Sheet1!A1", "mine");
  await alertOf(page).getByText("Another tab has changed the workbook").waitFor();
  expect(await stored()).toContain('"theirs"');
  await page.getByRole("button", { name: "Keep this tab's" }).click();
  await saved(page);
  expect(await stored()).toContain('"mine"');

  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = () => {
      IDBObjectStore.prototype.put = put;
      throw new DOMException("the disk is full", "QuotaExceededError");
    };
  });
  await app.set("Sheet1!A1", "later");
  await alertOf(page).getByText("the disk is full").waitFor();
  await page.getByRole("button", { name: "Try again" }).click();
  await saved(page);
  expect(await stored()).toContain('"later"');
});

test("stored data that is newer or unreadable is never overwritten", async () => {
  const app = await openApp("playground");
  const { page } = app;
  page.on("dialog", (dialog) => dialog.accept());
  const damaged = { format: 1, revision: "1", workbook: "damaged" };
  for (const [workbook, words] of [
    [{ format: 2, anything: "new" }, "newer version"],
    [damaged, "cannot be read"],
  ]) {
    await storage(page, workbook);
    await reload(page);
    await app.set("Sheet1!A1", "an edit");
    await alertOf(page).getByText(words).waitFor();
    await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
    expect(await storage(page)).toEqual({ workbook });
  }
  await startAfresh(page);
  expect(Object.values(await storage(page))).toEqual([damaged]);
  await app.set("Sheet1!A1", "saved again");
  await saved(page);
});
