import Papa from "papaparse";
import type { Result } from "../functions/core/cells";

export interface Printed {
  readonly text: string;
  /** One message for each element of a spill that failed. */
  readonly failures: readonly string[];
}

/** A single value bare, and a spill as CSV in which text that starts like a formula stays text. */
export function printResult(result: Result): Printed {
  if (!Array.isArray(result)) return { text: String(result), failures: [] };
  const failures: string[] = [];
  const rows = result.map((cells, row) =>
    cells.map((cell, column) => {
      if (!(cell instanceof Error)) return cell;
      failures.push(`row ${row + 1}, column ${column + 1}: ${cell.message}`);
      return "#VALUE!";
    }),
  );
  return { text: Papa.unparse(rows, { newline: "\n", escapeFormulae: /^[=+\-@\t\r]/ }), failures };
}
