import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../src/errors";
import { addressedFiles } from "./built-site";

/** Copies the add-in to `target` for hosting at `url`, and gives that address in its normal form. */
export function writeSite(siteFolder: string, target: string, url: string): string {
  const siteUrl = normalSiteUrl(url);
  const files = addressedFiles(siteFolder, siteUrl);
  if (existsSync(target) && !isEmptyFolder(target) && !holdsThisAddIn(target, files["manifest.xml"])) {
    throw new InputError(`${target} holds something other than an ESO site. Name a new or empty folder.`);
  }
  // An earlier release's chunks stay, because panes that are still open load them by name.
  cpSync(siteFolder, target, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(target, name), content);
  return siteUrl;
}

function normalSiteUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:") {
    throw new InputError(`--url is "${text}", but Excel loads add-ins over HTTPS only, like https://example.com/eso.`);
  }
  if (url.search || url.hash || url.username || url.password) {
    throw new InputError("--url must be the address of a folder, with no query, fragment or user name.");
  }
  return `${url.origin}${url.pathname.replace(/\/*$/, "/")}`;
}

function isEmptyFolder(path: string): boolean {
  return statSync(path).isDirectory() && readdirSync(path).length === 0;
}

function holdsThisAddIn(folder: string, manifest: string): boolean {
  const idOf = (xml: string): string | undefined => /<Id>(.*?)<\/Id>/.exec(xml)?.[1];
  const isSite = ["manifest.xml", "functions.json"].every((file) => existsSync(join(folder, file)));
  return isSite && idOf(readFileSync(join(folder, "manifest.xml"), "utf8")) === idOf(manifest);
}
