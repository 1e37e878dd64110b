import { type FunctionName, FUNCTIONS } from "./catalog";
import type { Argument, Result } from "./core/cells";
import { evaluate } from "./core/evaluate";

export * from "../src";
export type { FunctionName };
export type { Argument, Cell, Grid, Result, ResultCell } from "./core/cells";
export { VERSION } from "./version";

/** Takes cell values, resolves to what the cell would show, and rejects with the cell's message. */
export type WorksheetFunction = (...args: Argument[]) => Promise<Result>;

/** The worksheet functions: `await ESO.BS(58, 58, 3, 0.4, 0.02)`. */
export const ESO = Object.fromEntries(
  [...FUNCTIONS].map(([name, declaration]) => [name, async (...args: Argument[]) => evaluate(declaration, args)]),
) as Readonly<Record<FunctionName, WorksheetFunction>>;
