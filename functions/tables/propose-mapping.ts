import { distance } from "fastest-levenshtein";
import type { Grid } from "../core/cells";
import { foldName } from "../core/names";
import { type Columns, needsHeader } from "./columns";
import { bestHeader, type ColumnMapping, foldedNames } from "./header";

export interface ProposedMapping extends ColumnMapping {
  /** The keys whose position is a guess that the user should check. */
  readonly guessed: readonly string[];
}

const SHORTEST_CONTAINED_NAME = 4;
const LETTERS_PER_TYPO = 6;

/** A mapping for a user to correct. It never refuses: it takes the first of two matches, and tries near names. */
export function proposeMapping(grid: Grid, columns: Columns, headerRow?: number): ProposedMapping {
  const best = bestHeader(headerRow === undefined ? grid : [grid[headerRow]], columns);
  const row = headerRow ?? best.headerRow;
  const headers = (grid[row] ?? []).map((cell) => (typeof cell === "string" ? foldName(cell) : ""));
  const positions: Record<string, number | undefined> = {};
  for (const [key, [first]] of Object.entries(best.matches)) positions[key] = first;
  const guessed = Object.keys(columns).filter((key) => best.matches[key].length > 1);

  for (const [key, column] of Object.entries(columns)) {
    if (positions[key] !== undefined) continue;
    const isNear = (header: string, name: string): boolean =>
      distance(header.slice(0, 64), name) <= name.length / LETTERS_PER_TYPO ||
      // "Exercise Expiration Date" holds "Expiration Date" and is something else, so only a needed column guesses so.
      (needsHeader(column) && name.length >= SHORTEST_CONTAINED_NAME && header.includes(name));
    const taken = new Set(Object.values(positions));
    const [near] = foldedNames(column).flatMap((name) =>
      headers.flatMap((header, at) => (header !== "" && !taken.has(at) && isNear(header, name) ? [at] : [])),
    );
    if (near === undefined) continue;
    positions[key] = near;
    guessed.push(key);
  }
  return { headerRow: row, positions, guessed };
}
