import { expect, test } from "vitest";
import { GOALS } from "../../../taskpane/shell/pages";
import { OFFICE_CDN, openApp } from "../../support/browser";

test("on every page, and while calculating, the add-in asks only for its own files and Office.js", async () => {
  const app = await openApp("office");
  await app.set("A1", ["=ESO.BS(58, 58, 3, 40%, 2%)", "=ESO.LATTICE(50, 50, 10, 30%, 7.5%)"]);
  for (const { title } of GOALS.flatMap(({ pages }) => pages)) {
    await app.click(title);
    await app.pane.getByRole("heading", { name: title, level: 1 }).waitFor();
    await app.pane.getByText("Loading", { exact: true }).waitFor({ state: "detached" });
    await app.click("Home");
  }

  const site = `${new URL(app.page.url()).origin}/`;
  const { requests } = app.watch;
  expect(requests).toEqual(expect.arrayContaining([`${site}taskpane.js`, `${OFFICE_CDN}office.js`]));
  expect(requests.filter((url) => !url.startsWith(site) && !url.startsWith(OFFICE_CDN))).toEqual([]);
  // Only files are fetched, so no figure can leave in an address.
  expect(requests.filter((url) => /\?(?!v=[\d.]+$|options=)/.test(url))).toEqual([]);
});

test("the content security policy stops another origin, inline script and eval", async () => {
  const app = await openApp("office", { expectedErrors: /Content Security Policy/ });
  // This test's own server under its other name is a different origin.
  const other = app.page.url().replace("127.0.0.1", "localhost");
  await app.frame.evaluate((url) => {
    window.stopped = [];
    addEventListener("securitypolicyviolation", (event) => stopped.push(event.effectiveDirective));
    fetch(url).catch(() => {});
    new Image().src = url;
    document.head.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
    setTimeout("window.ran = true");
  }, other);
  await expect
    .poll(() => app.frame.evaluate(() => stopped.toSorted()))
    .toEqual(["connect-src", "img-src", "script-src", "script-src-elem"]);
  expect(await app.frame.evaluate(() => window.ran)).toBeUndefined();
  expect(app.watch.blocked).toEqual([]);
});
