import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import sirv from "sirv";
import { ROOT, bundle } from "./bundle";

export const OFFICE_PAGE = "/test-host/";
const SITE = join(ROOT, "dist/site");
/** The narrowest pane that Excel gives. */
const OFFICE_HTML = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test host</title><link rel="icon" href="data:,">
<body style="margin:0"><iframe title="Task pane" style="display:block;border:0;width:320px;height:100vh"></iframe>
<script src="host.js"></script>`;

/** Serves the built site and the Office host on a free loopback port. */
export async function serveSite(): Promise<{ origin: string; close(): void }> {
  if (!existsSync(SITE)) throw new Error("dist/site is missing. Run `npm run build` first.");
  const site = sirv(SITE, { dev: true });
  let hostScript: Promise<string> | undefined;
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url!, "http://127.0.0.1");
    if (pathname === OFFICE_PAGE) response.setHeader("Content-Type", "text/html").end(OFFICE_HTML);
    else if (pathname !== `${OFFICE_PAGE}host.js`) site(request, response);
    else {
      hostScript ??= bundle("test/support/office-host/main.ts");
      response.setHeader("Content-Type", "text/javascript").end(await hostScript);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => void server.close().closeAllConnections(),
  };
}
