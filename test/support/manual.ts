import { readdirSync, readFileSync } from "node:fs";

/** Every page of the manual, with its text. */
export const PAGES = [
  "README.md",
  "NOTICES.md",
  ...readdirSync("docs", { recursive: true }).map((path) => `docs/${path}`),
]
  .filter((path) => path.endsWith(".md"))
  .map((path) => ({ path, text: readFileSync(path, "utf8") }));

/** The fenced blocks in one language. `name` is the word after the language, if any. */
export function blocksIn(language) {
  const fence = new RegExp(`^ *\`\`\`${language}(?: (\\S+))?\\n([^]*?)^ *\`\`\``, "gm");
  return PAGES.flatMap(({ path, text }) => [...text.matchAll(fence)].map(([, name, body]) => ({ path, name, body })));
}
