import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { createCA, createCert } from "mkcert";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { blocksIn } from "../support/manual";

const COMMAND = resolve("dist/cli/eso.js");
const cwd = mkdtempSync(join(tmpdir(), "eso-command-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const eso = (...args) => spawnSync(process.execPath, [COMMAND, ...args], { cwd, encoding: "utf8" });

async function serving(...args) {
  const server = spawn(process.execPath, [COMMAND, "serve", "--port", "0", ...args], { cwd });
  onTestFinished(() => void server.kill());
  return new URL(/http\S+/.exec(await once(server.stdout, "data"))[0]);
}

/** Sends the path as it is written, which fetch would tidy first. */
async function get({ protocol, port }, path, options = {}) {
  const client = protocol === "https:" ? https : http;
  const [response] = await once(client.get({ host: "127.0.0.1", port, path, ...options }), "response");
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join("") };
}

describe("eso eval", () => {
  for (const { name, body } of blocksIn("csv")) if (name) writeFileSync(join(cwd, name), body);
  const sessions = blocksIn("console").flatMap(({ body }) => [
    ...body.matchAll(/^\$ eso eval '(.*)'\n((?:(?!\$ ).+\n)*)/gm),
  ]);

  test.each(sessions.map(([, formula, shown]) => [formula, shown]))(
    "the manual's %s prints what it shows",
    (formula, shown) => {
      const { status, stdout, stderr } = eso("eval", formula);
      expect({ status, stdout, stderr }).toEqual(
        shown.startsWith("eso:") ? { status: 1, stdout: "", stderr: shown } : { status: 0, stdout: shown, stderr: "" },
      );
    },
  );

  test("prints the bare value of Boschen, Jones and Smith, appendix B", () => {
    expect(Number(eso("eval", '=ESO.BS(58,58,3,40%,2%,1%,"compounding=quarterly")').stdout)).toBeCloseTo(15.87, 2);
  });

  test.each([
    [["eval", "=ESO.BS(58,58,3,{0.4;40},2%)"], /^eso: row 2, column 1: volatility is 40/],
    [["eval", "=ESO.VOLATILITY(@absent.csv)"], /^eso: there is no file absent.csv/],
    [["eval"], /takes one formula/],
    [["serve", "--port", "http"], /--port is "http"/],
    [["serve", "--prot", "1"], /Unknown option '--prot'/],
    [["value"], /no command "value"/],
  ])("%j fails with a message and no stack trace", (args, message) => {
    const { status, stderr } = eso(...args);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe("eso site", () => {
  const url = "https://tools.example.com/r&d/eso/";

  test("every address in the manifest, the metadata and the pages is a file of the site", () => {
    expect(eso("site", "public", "--url", url.slice(0, -1)).status).toBe(0);
    const read = (path) => readFileSync(join(cwd, "public", path), "utf8");
    const addresses = [
      ...[...read("manifest.xml").matchAll(/DefaultValue="(https:.*?)"/g)].map(([, address]) =>
        address.replaceAll("&amp;", "&"),
      ),
      ...JSON.parse(read("functions.json")).functions.map(({ helpUrl }) => helpUrl),
    ];
    expect(read("manifest.xml")).not.toMatch(/localhost|&d/);
    const linked = readdirSync(join(cwd, "public"), { recursive: true })
      .filter((path) => path.endsWith(".html"))
      .flatMap((page) =>
        [...read(page).matchAll(/(?:href|src)="(?!https:|data:)([^"#]+)/g)].map(([, link]) =>
          link[0] === "/" ? link : join(dirname(page), link),
        ),
      );
    const paths = [...addresses.map((address) => address.replace(url, "")), ...linked];
    expect(paths.filter((path) => path[0] === "/" || !existsSync(join(cwd, "public", path)))).toEqual([]);
    expect(eso("site", "public", "--url", url).status, "writing again upgrades it").toBe(0);
  });

  test("someone's own folder and a plain HTTP address are refused", () => {
    mkdirSync(join(cwd, "mine"));
    writeFileSync(join(cwd, "mine/index.html"), "mine");
    expect(eso("site", "mine", "--url", url).stderr).toMatch(/something other than an ESO site/);
    expect(readdirSync(join(cwd, "mine"))).toEqual(["index.html"]);
    expect(eso("site", "other", "--url", "http://example.com").stderr).toMatch(/HTTPS only/);
  });
});

describe("eso serve", () => {
  test("serves its own files only, and explains a busy port", async () => {
    const url = await serving();
    expect((await get(url, "/playground/")).status).toBe(200);
    expect((await get(url, "/functions.json")).headers["access-control-allow-origin"]).toBe("*");
    for (const path of ["/../lib/index.js", "/..%2flib/index.js", "/%2e%2e/%2e%2e/package.json", "/%", "//"]) {
      expect((await get(url, path)).body, path).not.toMatch(/eso-for-excel|export/);
    }
    expect((await get(url, "/", { headers: { Host: "example.com" } })).status).toBe(403);
    expect(eso("serve", "--port", url.port).stderr).toMatch(/already in use.*--port/);
  });

  test("speaks HTTPS, with a manifest for its own port", async () => {
    const ca = await createCA({ organization: "Test", countryCode: "US", state: "-", locality: "-", validity: 1 });
    const { cert, key } = await createCert({ ca, domains: ["127.0.0.1", "localhost"], validity: 1 });
    writeFileSync(join(cwd, "cert.pem"), cert);
    writeFileSync(join(cwd, "key.pem"), key);
    const url = await serving("--cert", "cert.pem", "--key", "key.pem");
    expect((await get(url, "/manifest.xml", { ca: ca.cert })).body).toContain(
      `https://localhost:${url.port}/taskpane.html`,
    );
  });
});
