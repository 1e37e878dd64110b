import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const EXCEL_REGISTRY_KEY = String.raw`SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe`;

function hasDesktopExcel(): boolean {
  if (process.platform === "darwin") return existsSync("/Applications/Microsoft Excel.app");
  if (process.platform !== "win32") return false;
  return ["HKLM", "HKCU"].some((hive) => spawnSync("reg", ["query", `${hive}\\${EXCEL_REGISTRY_KEY}`]).status === 0);
}

function runNode(script: string, args: readonly string[]): void {
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  process.exitCode = spawnSync(process.execPath, [script, ...args], { cwd, stdio: "inherit" }).status ?? 0;
}

if (hasDesktopExcel()) {
  // The development server, its port and the app to open are under "config" in package.json.
  const sideloader = createRequire(import.meta.url).resolve("office-addin-debugging/cli.js");
  runNode(sideloader, ["start", "manifest.xml", "desktop", "--no-debug", "--no-live-reload"]);
} else {
  console.log("Desktop Excel is not installed here, so this serves the playground.");
  runNode("dist/cli/eso.js", ["serve", ...process.argv.slice(2)]);
}
