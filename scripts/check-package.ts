// Installs the package outside the checkout, from a tarball and from a git URL, and runs its main job in each.
import { deepStrictEqual, ok } from "node:assert";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const FORMULA = '=ESO.BS(58,58,3,40%,2%,1%,"compounding=quarterly")';
/** Boschen, Jones and Smith, appendix B. */
const EXPECTED = "15.87";
const TYPED_PROGRAM = `import { ESO, type Result } from "eso-for-excel";
export const value: Result = await ESO.BS(58, 58, 3, 0.4, 0.02);
// @ts-expect-error There is no such function.
ESO.NOTHING;
`;

const scratch = mkdtempSync(join(tmpdir(), "eso-package-"));
const run = (cwd: string, command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

function check(label: string, specifier: string): void {
  const folder = join(scratch, label);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", "--loglevel=error", specifier);
  ok(!existsSync(join(folder, "node_modules/webpack")), "no development dependency is installed");

  const eso = (...args: string[]): string => run(folder, "node_modules/.bin/eso", ...args);
  deepStrictEqual(Number(eso("eval", FORMULA)).toFixed(2), EXPECTED);
  eso("site", "public", "--url", "https://example.com/eso");
  for (const file of ["taskpane.js", "worker.js", "playground/playground.js"])
    ok(existsSync(join(folder, "public", file)), file);

  // The manual's programs end in a comment with what they print.
  for (const [, program] of readFileSync("docs/command-line.md", "utf8").matchAll(/```js\n([^]*?)```/g)) {
    const printed = run(folder, process.execPath, "--input-type=module", "--eval", program);
    deepStrictEqual(printed, /\/\/ (.*\n)$/.exec(program)![1]);
  }
  writeFileSync(join(folder, "typed.ts"), TYPED_PROGRAM);
  run(
    folder,
    resolve("node_modules/.bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--lib",
    "es2022",
    "typed.ts",
  );
  console.log(`The package works when installed from a ${label}.`);
}

try {
  const packed = run(".", "npm", "pack", "--ignore-scripts", "--loglevel=error", "--pack-destination", scratch);
  check("tarball", join(scratch, packed.trim().split("\n").at(-1)!));
  check("git URL", `git+${pathToFileURL(".").href.replace(/\/$/, "")}#${run(".", "git", "rev-parse", "HEAD").trim()}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
