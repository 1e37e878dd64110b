import { FUNCTIONS } from "../../functions/catalog";
import { evaluate } from "../../functions/core/evaluate";

/** What the cell would show. */
export function call(name, ...args) {
  return evaluate(FUNCTIONS.get(name), args);
}

/** `output=details`, or any two-column spill, by label. */
export function byLabel(table) {
  return Object.fromEntries(table);
}
