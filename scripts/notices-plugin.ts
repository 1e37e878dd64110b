import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Compiler, NormalModule } from "webpack";

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const HEADING = "The packages bundled into these files, each with its licence.";

/** A webpack plugin that writes the licence of every bundled package beside the bundle. */
export function noticesPlugin(compiler: Compiler): void {
  compiler.hooks.thisCompilation.tap("notices", (compilation) => {
    compilation.hooks.processAssets.tap("notices", () => {
      const folders = [...compilation.modules].map(
        (module) => PACKAGE_FOLDER.exec((module as NormalModule).resource ?? "")?.[0],
      );
      const packagesByLicence = new Map<string, string[]>();
      for (const folder of [...new Set(folders)].filter((found) => found !== undefined).sort()) {
        const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
        const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
        const text = files.map((file) => readFileSync(join(folder, file), "utf8").trim()).join("\n\n");
        const licence = text || `Licence: ${license}`;
        packagesByLicence.set(licence, [...(packagesByLicence.get(licence) ?? []), `${name} ${version}`]);
      }
      const sections = [...packagesByLicence].map(([licence, names]) => `${names.join("\n")}\n\n${licence}`);
      const notices = `${[HEADING, ...sections].join(`\n\n${"-".repeat(80)}\n`)}\n`;
      compilation.emitAsset("THIRD-PARTY-LICENSES.txt", new compiler.webpack.sources.RawSource(notices));
    });
  });
}
