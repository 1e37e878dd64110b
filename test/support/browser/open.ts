import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Browser, BrowserContext, BrowserContextOptions } from "playwright-core";
import type { HostOptions } from "../office-host/host";
import { App, type HostName, type Watch } from "./app";
import { ROOT } from "./bundle";
import { OFFICE_PAGE } from "./server";

export const OFFICE_CDN = "https://appsforoffice.microsoft.com/lib/1/hosted/";

const OFFICE_JS = join(ROOT, "node_modules/@microsoft/office-js/dist");
const VIEWPORTS = { office: { width: 320, height: 900 }, playground: { width: 1440, height: 900 } };
const ACTION_TIMEOUT_MS = 60_000;

export interface OpenOptions extends HostOptions {
  /** Such as `colorScheme` or `forcedColors`. */
  browser?: BrowserContextOptions;
  /** Runs before the page loads, to add routes or scripts. */
  prepare?: (context: BrowserContext) => Promise<unknown>;
}

/** Opens the site at `origin` in a fresh profile, and waits for the pane. */
export async function openIn(
  browser: Browser,
  origin: string,
  hostName: HostName,
  options: OpenOptions = {},
): Promise<App> {
  const { browser: contextOptions, prepare, ...hostOptions } = options;
  const context = await browser.newContext({
    viewport: VIEWPORTS[hostName],
    reducedMotion: "reduce",
    ...contextOptions,
  });
  context.setDefaultTimeout(ACTION_TIMEOUT_MS);
  const watch = await watchContext(context, origin);
  await context.addInitScript("if (window !== parent) parent.host?.connect(window)");
  await prepare?.(context);

  const page = await context.newPage();
  const query = new URLSearchParams({ options: JSON.stringify(hostOptions) });
  const crashed = new Promise((_, reject) => page.once("pageerror", reject));
  const unlessCrashed = (step: Promise<unknown>) => Promise.race([crashed, step]);
  await unlessCrashed(page.goto(hostName === "office" ? `${origin}${OFFICE_PAGE}?${query}` : `${origin}/playground/`));
  await unlessCrashed(
    page.waitForFunction(() => Boolean((globalThis.spreadsheet ??= Reflect.get(globalThis, "playground")))),
  );
  const app = new App(hostName, page, page.frames()[hostName === "office" ? 1 : 0], watch, context);
  await unlessCrashed(app.pane.getByRole("heading").first().waitFor());
  return app;
}

/** Records errors and requests, answers for Microsoft's CDN from the npm copy, and stops all else outside the site. */
async function watchContext(context: BrowserContext, origin: string): Promise<Watch> {
  const watch: Watch = { errors: [], requests: [], blocked: [] };
  context.on("weberror", (error) => watch.errors.push(error.error().stack ?? error.error().message));
  context.on("console", (message) => {
    if (message.type() === "error") watch.errors.push(`${message.text()} (${message.location().url})`);
  });
  context.on("request", (request) => watch.requests.push(request.url()));
  await context.route(
    (url) => url.origin !== origin,
    (route) => {
      const url = route.request().url();
      const path = join(OFFICE_JS, new URL(url).pathname.slice(new URL(OFFICE_CDN).pathname.length));
      if (url.startsWith(OFFICE_CDN) && existsSync(path)) return route.fulfill({ path });
      watch.blocked.push(url);
      return route.abort();
    },
  );
  return watch;
}
