import { CATALOG } from "../../../functions/catalog";
import type { Declaration } from "../../../functions/core/declaration";
import { foldName } from "../../../functions/core/names";

/** Where a word can be found, most telling first. */
function textsOf(declaration: Declaration): string[] {
  const { name, aliases = [], summary, purpose, category, parameters, settings, outputs } = declaration;
  const members = Object.entries({ ...parameters, ...settings, ...outputs });
  return [
    [name, ...aliases],
    [summary],
    [purpose, category],
    members.map(([member, { description }]) => `${member} ${description}`),
  ].map((texts) => texts.map(foldName).join(" "));
}

/** The functions that mention every word of the query, best first. */
export function searchFunctions(query: string): Declaration[] {
  const words = query
    .replace(/^\s*=?\s*eso(\.|$)/i, "")
    .split(/\s+/)
    .map(foldName)
    .filter(Boolean);
  return CATALOG.map((declaration) => {
    const texts = textsOf(declaration);
    return { declaration, ranks: words.map((word) => texts.findIndex((text) => text.includes(word))) };
  })
    .filter(({ ranks }) => !ranks.includes(-1))
    .map(({ declaration, ranks }) => ({ declaration, rank: ranks.reduce((sum, rank) => sum + rank, 0) }))
    .sort((first, second) => first.rank - second.rank)
    .map(({ declaration }) => declaration);
}
