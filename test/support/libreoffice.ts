import { execFile, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

const run = promisify(execFile);
const SOFFICE = process.env.SOFFICE ?? "soffice";
const TIMEOUT_MS = 240_000;
/** Recalculate on load: always. */
const SETTINGS = `<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
  <item oor:path="/org.openoffice.Office.Calc/Formula/Load">
    <prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
  </item>
</oor:items>`;
const WHOLE_SHEETS = 'pdf:calc_pdf_Export:{"SinglePageSheets":{"type":"boolean","value":"true"}}';

export function hasLibreOffice() {
  return spawnSync(SOFFICE, ["--version"]).status === 0;
}

/** Opens xlsx files, given by name, in one run of LibreOffice, and returns them recalculated in another format. */
export async function convert(files, format) {
  const folder = mkdtempSync(join(tmpdir(), "eso-libreoffice-"));
  try {
    mkdirSync(join(folder, "profile/user"), { recursive: true });
    writeFileSync(join(folder, "profile/user/registrymodifications.xcu"), SETTINGS);
    const names = Object.keys(files);
    for (const name of names) writeFileSync(join(folder, `${name}.xlsx`), files[name]);
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
    const options = [profile, "--headless", "--convert-to", format, "--outdir", "out"];
    await run(SOFFICE, [...options, ...names.map((name) => `${name}.xlsx`)], { cwd: folder, timeout: TIMEOUT_MS });
    const extension = format.split(":")[0];
    return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, "out", `${name}.${extension}`))]));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Draws each sheet of xlsx files, given by name, as test-output/sheets/<name>-<page>.png, and returns those names. */
export async function render(files) {
  const folder = "test-output/sheets";
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [name, pdf] of Object.entries(await convert(files, WHOLE_SHEETS))) {
    const path = join(folder, name);
    writeFileSync(`${path}.pdf`, pdf);
    // A whole sheet can be thousands of rows long, so only its top is drawn.
    await run("pdftoppm", ["-png", "-r", "80", "-W", "2400", "-H", "3200", `${path}.pdf`, path]);
  }
  return readdirSync(folder).filter((file) => file.endsWith(".png"));
}
