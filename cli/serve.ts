import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createHttpServer, type RequestListener, type Server } from "node:http";
import { createServer as createHttpsServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import sirv from "sirv";
import { InputError } from "../src/errors";
import { addressedFiles } from "./built-site";

const LOOPBACK = "127.0.0.1";
const OWN_HOST = /^(localhost|127\.0\.0\.1)(:\d+)?$/i;

export interface Serving {
  /** Ends in a slash. */
  readonly url: string;
  readonly server: Server;
}

/** Serves the built site, and nothing else, on loopback. With `tls` it speaks HTTPS, which Excel requires. */
export async function serve(siteFolder: string, port: number, tls?: ServerOptions): Promise<Serving> {
  const server = tls ? createHttpsServer(tls) : createHttpServer();
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const reasons: Record<string, string> = {
      EADDRINUSE: "is already in use, perhaps by another copy of this server. Stop that, or",
      EACCES: "may not be used by this account. Please",
    };
    const reason = reasons[(error as NodeJS.ErrnoException).code ?? ""];
    throw reason ? new InputError(`port ${port} ${reason} choose another with --port.`) : error;
  }
  const url = `${tls ? "https" : "http"}://localhost:${(server.address() as AddressInfo).port}/`;
  server.on("request", siteListener(siteFolder, url));
  return { url, server };
}

/** The given certificate, or else Microsoft's development certificate, which it installs on first use. */
export async function tlsOptions(certPath?: string, keyPath?: string): Promise<ServerOptions> {
  if (certPath && keyPath) return { cert: readFileSync(certPath), key: readFileSync(keyPath) };
  if (certPath || keyPath) throw new InputError("--cert and --key go together. Give both, or neither.");
  const { getHttpsServerOptions } = await import("office-addin-dev-certs");
  return getHttpsServerOptions();
}

function siteListener(siteFolder: string, url: string): RequestListener {
  const addressed = new Map(Object.entries(addressedFiles(siteFolder, url)).map(([name, text]) => [`/${name}`, text]));
  // sirv lists the folder once and answers from that list, so no path can reach outside it.
  const files = sirv(siteFolder, { etag: true });
  return (request, response) => {
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Cache-Control", "no-cache");
    const path = (request.url ?? "/").split("?")[0];
    const text = addressed.get(path);
    if (!OWN_HOST.test(request.headers.host ?? "")) response.writeHead(403).end("Use localhost.");
    else if (request.method !== "GET" && request.method !== "HEAD")
      response.writeHead(405, { Allow: "GET, HEAD" }).end();
    else if (/^\/(playground|help)$/.test(path)) response.writeHead(302, { Location: `${path}/` }).end();
    else if (text === undefined) files(request, response, () => void response.writeHead(404).end("Not found."));
    else {
      // Excel on the web fetches the metadata from its own origin.
      const type = path.endsWith(".json") ? "application/json" : "application/xml";
      response.writeHead(200, { "Content-Type": type, "Access-Control-Allow-Origin": "*" }).end(text);
    }
  };
}
