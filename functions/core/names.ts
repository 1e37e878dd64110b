import { distance } from "fastest-levenshtein";

/** A name without case, spacing or punctuation, so that "Steps per year" matches "stepsPerYear". */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** The candidate with the fewest edits from `name`. */
export function nearestName(name: string, candidates: readonly string[]): string {
  const folded = foldName(name).slice(0, 64);
  const edits = candidates.map((candidate) => distance(folded, foldName(candidate)));
  return candidates[edits.indexOf(Math.min(...edits))];
}

/** "a, b or c". */
export function listOf(items: readonly string[], conjunction: "and" | "or" = "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}
