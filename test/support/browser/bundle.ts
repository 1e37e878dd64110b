import { build } from "esbuild";
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../../..");
const CACHE = join(ROOT, "dist/.cache/test-bundles");

/** A test script bundled for the browser. It is built again only when one of its sources is newer. */
export async function bundle(entry: string): Promise<string> {
  const file = join(CACHE, `${entry.replaceAll("/", "-")}.json`);
  if (existsSync(file)) {
    const { sources, code } = JSON.parse(readFileSync(file, "utf8")) as { sources: string[]; code: string };
    const modified = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (sources.every((source) => modified(join(ROOT, source)) < modified(file))) return code;
  }
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    write: false,
    metafile: true,
    minifyWhitespace: true,
    define: { "process.env.NODE_ENV": '"production"' },
  });
  const sources = [
    "package-lock.json",
    ...Object.keys(metafile.inputs).filter((path) => !path.includes("node_modules")),
  ];
  const code = outputFiles[0].text;
  // Test files run side by side, so none may see half a file.
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(`${file}.${process.pid}`, JSON.stringify({ sources, code }));
  renameSync(`${file}.${process.pid}`, file);
  return code;
}
