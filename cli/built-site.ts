import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../src/errors";

/** The address written in the checked-in manifest and the built metadata. */
export const DEVELOPMENT_URL = "https://localhost:3000/";

/** The built site's folder, beside that of the running command. */
export function siteFolderBeside(commandPath: string): string {
  const folder = join(dirname(commandPath), "..", "site");
  if (!existsSync(join(folder, "taskpane.html"))) throw new InputError('the add-in is not built. Run "npm run build".');
  return folder;
}

/** The two files that name the site's own address, rewritten for `siteUrl`, which ends in a slash. */
export function addressedFiles(siteFolder: string, siteUrl: string): Record<"manifest.xml" | "functions.json", string> {
  const readdress = (file: string, url: string): string =>
    readFileSync(join(siteFolder, file), "utf8").split(DEVELOPMENT_URL).join(url);
  // A parsed URL has quotes and angle brackets percent-encoded already; only the ampersand is left.
  return {
    "manifest.xml": readdress("manifest.xml", siteUrl.replaceAll("&", "&amp;")),
    "functions.json": readdress("functions.json", siteUrl),
  };
}
