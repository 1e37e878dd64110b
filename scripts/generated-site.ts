import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { marked } from "marked";
import { DEVELOPMENT_URL } from "../cli/built-site";
import { CATALOG, FOLDERS, FUNCTIONS } from "../functions/catalog";
import { byName } from "../functions/core/declaration";
import { functionsMetadata } from "../functions/excel/metadata";
import type { Registration } from "../functions/excel/register";
import { functionHelp } from "./reference";

const POLICY = "default-src 'none'; style-src 'self'; img-src 'self'";
const REDIRECT_TO_PLAYGROUND = '<meta http-equiv="refresh" content="0; url=playground/index.html">';

const folders = Object.entries(FOLDERS).flatMap(([folder, declarations]) =>
  [...byName(declarations).keys()].map((name) => [name, folder]),
);

/** What the start-up scripts need to know of the catalog, as source text to put in place of each name. */
export const BUILD_CONSTANTS = {
  ESO_REGISTRATIONS: JSON.stringify(
    [...FUNCTIONS].map(([name, { category }]): Registration => ({ name, mayReadDates: category !== "Valuation" })),
  ),
  ESO_FUNCTION_FOLDERS: JSON.stringify(Object.fromEntries(folders)),
};

/** The site's files that are written rather than bundled, by path: metadata, the manual and function help. */
export function generatedFiles(projectFolder: string): Map<string, string> {
  const read = (path: string): string => readFileSync(join(projectFolder, path), "utf8");
  const manual = readdirSync(join(projectFolder, "docs"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".md"))
    .map((path) => path.replaceAll("\\", "/"));
  const pages: [path: string, markdown: string][] = [
    ["help/index.html", read("README.md").replaceAll("](docs/", "](manual/")],
    ...manual.map((path): [string, string] => [`help/manual/${path.replace(/md$/, "html")}`, read(`docs/${path}`)]),
    ...CATALOG.map((declaration): [string, string] => [
      `help/${declaration.name.toLowerCase()}.html`,
      `${functionHelp(declaration, "#")}\n[Rules for all functions](formulas.md)`.replaceAll("](", "](manual/"),
    ]),
  ];
  return new Map([
    ["functions.json", JSON.stringify(functionsMetadata(DEVELOPMENT_URL))],
    ["index.html", htmlPage("index.html", "# ESO for Excel", REDIRECT_TO_PLAYGROUND)],
    ...pages.map(([path, markdown]): [string, string] => [path, htmlPage(path, markdown)]),
  ]);
}

function htmlPage(path: string, markdown: string, extraHead = ""): string {
  const root = "../".repeat(path.split("/").length - 1);
  const body = marked
    .parse(markdown, { async: false })
    .replace(/href="(?!https?:)([^"#]*)\.md/g, 'href="$1.html')
    .replace(
      /<(h[1-4])>(.*?)<\/\1>/g,
      (_, tag: string, text: string) => `<${tag} id="${anchorOf(text)}">${text}</${tag}>`,
    );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">${extraHead}
<title>${/<h1.*?>(.*?)<\/h1>/.exec(body)?.[1] ?? "ESO for Excel"}</title>
<link rel="icon" href="${root}assets/icon-32.png">
<link rel="stylesheet" href="${root}assets/help.css">
</head>
<body>
<nav><a href="${root}help/index.html">Manual</a><a href="${root}help/manual/functions.html">Functions</a><a href="${root}playground/index.html">Playground</a></nav>
<main>${body}</main>
</body>
</html>
`;
}

/** A heading's anchor as GitHub makes it, so that the same links work there and here. */
export function anchorOf(headingHtml: string): string {
  return headingHtml
    .replace(/<.*?>|&#?\w+;/g, "")
    .toLowerCase()
    .replace(/[^\p{L}\p{N} -]/gu, "")
    .replaceAll(" ", "-");
}
