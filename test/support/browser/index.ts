import type { Browser } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import type { App, HostName } from "./app";
import { launchChromium } from "./chromium";
import { openIn, type OpenOptions } from "./open";
import { serveSite } from "./server";

export { OFFICE_CDN } from "./open";
export type { App, HostName };

export const HOSTS: HostName[] = ["office", "playground"];

interface TestOptions extends OpenOptions {
  /** Errors that the test causes on purpose. Any other fails it. */
  expectedErrors?: RegExp;
}

let shared: Promise<[Browser, Awaited<ReturnType<typeof serveSite>>]> | undefined;

afterAll(async () => {
  const [browser, server] = (await shared) ?? [];
  shared = undefined;
  await browser?.close();
  server?.close();
});

/**
 * Opens the built product in a fresh profile. Inside a test, it is closed when the test ends, and the test fails if
 * `errors()` has any. In `beforeAll`, it lasts for the file.
 */
export async function openApp(hostName: HostName, { expectedErrors, ...options }: TestOptions = {}): Promise<App> {
  const [browser, { origin }] = await (shared ??= Promise.all([launchChromium(), serveSite()]));
  const app = await openIn(browser, origin, hostName, options);
  try {
    onTestFinished(async () => {
      const errors = await app.errors().finally(() => app.close());
      expect(errors.filter((error) => !expectedErrors?.test(error))).toEqual([]);
    });
  } catch {
    // Opened in `beforeAll`.
  }
  return app;
}
