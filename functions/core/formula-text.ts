import type { Argument, Cell } from "./cells";
import type { Declaration } from "./declaration";

/** "ESO.BS(price, strike, …, [settings])". */
export function syntaxOf({ name, argumentNames, requiredCount }: Declaration): string {
  const shown = argumentNames.map((argument, position) => (position < requiredCount ? argument : `[${argument}]`));
  return `ESO.${name}(${shown.join(", ")})`;
}

/** A call as it is typed in English Excel, with tables as array constants. */
export function formulaOf(name: string, args: readonly Argument[]): string {
  const shown = args.map((argument) => {
    if (argument == null) return "";
    if (typeof argument !== "object") return literalOf(argument);
    return `{${argument.map((row) => row.map(literalOf).join(",")).join(";")}}`;
  });
  while (shown.at(-1) === "") shown.pop();
  return `=ESO.${name}(${shown.join(", ")})`;
}

/** A value inside a formula. Text is quoted, so it can never become part of the formula. */
export function literalOf(cell: Cell): string {
  if (typeof cell === "number" || typeof cell === "boolean") return String(cell).toUpperCase();
  return `"${(cell ?? "").replaceAll('"', '""')}"`;
}
