import { InputError } from "../../src/errors";
import type { ResultCell } from "./cells";

/** NaN would show in Excel as 0, so it stops here. Adding 0 turns -0 into 0. */
export function finite<Value extends ResultCell>(cell: Value): Value {
  if (typeof cell !== "number") return cell;
  if (Number.isFinite(cell)) return (cell + 0) as Value;
  throw new InputError("these inputs have no finite result. Check them for a zero or an extreme value.");
}

/** A refusal as it is, and anything else marked as our own fault. */
export function cellError(error: unknown): Error {
  if (error instanceof InputError) return error;
  const cause = error instanceof Error ? error.message : String(error);
  return new Error(`internal error, please report it with the formula: ${cause}`, { cause: error });
}
