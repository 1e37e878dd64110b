import { CATALOG } from "../functions/catalog";
import type { Declaration, Example } from "../functions/core/declaration";
import { formulaOf, literalOf, syntaxOf } from "../functions/core/formula-text";
import type { Parameter } from "../functions/core/parameter";
import { COMMON_SETTINGS } from "../functions/core/settings";
import { SETTINGS_DESCRIPTION } from "../functions/excel/metadata";

const CATEGORIES = ["Valuation", "Assumptions", "Accounting"] as const;

/** docs/functions.md. */
export function referencePage(): string {
  const byCategory = CATEGORIES.flatMap((name) => CATALOG.filter(({ category }) => category === name));
  return paragraphs([
    "# Function reference",
    "<!-- Written from functions/catalog by `npm run docs`. Change the declarations, not this file. -->",
    "[Rules for all functions](formulas.md) explains ranges, blanks, settings, curves and errors.",
    table(
      ["Function", "Subject", "Result"],
      byCategory.map(({ name, category, summary }) => [`[${name}](#eso${name.toLowerCase()})`, category, summary]),
    ),
    "## Settings of every function",
    parameterTable("Setting", Object.entries(COMMON_SETTINGS)),
    ...byCategory.map((declaration) => functionHelp(declaration, "##")),
  ]);
}

/** One function's help, under a heading of the given level. */
export function functionHelp(declaration: Declaration, heading: "#" | "##"): string {
  const { name, aliases, purpose, guide, parameters, argumentNames, settings, outputs, examples } = declaration;
  const ownSettings = Object.entries(settings).filter(
    ([setting]) => setting !== "output" && !(setting in COMMON_SETTINGS),
  );
  return paragraphs([
    `${heading} ESO.${name}`,
    `${escaped(purpose)} See [the method and its limits](${guide}).`,
    fenced("text", syntaxOf(declaration)),
    ...(aliases ?? []).map((alias) => `Also named \`ESO.${alias}\`.`),
    parameterTable(
      "Argument",
      argumentNames.map((argument) => [argument, parameters[argument]]),
    ),
    ...(ownSettings.length > 0 ? [parameterTable("Setting", ownSettings)] : []),
    table(
      ["Output", "Result", "Shape"],
      Object.entries(outputs).map(([output, declared]) => [
        `\`${output}\`${output === "value" ? " (default)" : ""}`,
        escaped(declared.description),
        "figure" in declared ? "One value; takes ranges" : "Table",
      ]),
    ),
    "An input outside the accepted range gives `#VALUE!` with a message that names it.",
    ...examples.flatMap((example) => exampleParagraphs(name, example)),
  ]);
}

function exampleParagraphs(name: string, { description, args, result, source }: Example): string[] {
  const shown =
    typeof result === "object" ? `{${result.map((row) => row.map(literalOf).join(",")).join(";")}}` : literalOf(result);
  return [
    `**Example.** ${escaped(description)} Source: ${escaped(source)}.`,
    fenced("text", `${formulaOf(name, args)}\n→ ${shown}`),
  ];
}

/** The `settings` argument has no parameter of its own. */
function parameterTable(kind: string, entries: readonly (readonly [string, Parameter | undefined])[]): string {
  return table(
    [kind, "Meaning", "Accepts", "Default"],
    entries.map(([name, parameter]) => [
      `\`${name}\``,
      ...(parameter
        ? [parameter.description, parameter.rule, parameter.fallback?.shown ?? "required"]
        : [SETTINGS_DESCRIPTION, "text or a range", "none"]
      ).map(escaped),
    ]),
  );
}

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function escaped(text: string): string {
  return text.replace(/[|<*]/g, "\\$&");
}

function fenced(language: string, text: string): string {
  return `\`\`\`${language}\n${text}\n\`\`\``;
}

function paragraphs(parts: readonly string[]): string {
  return `${parts.map((part) => part.trim()).join("\n\n")}\n`;
}
