type Attributes = Readonly<Record<string, string | number | boolean | undefined | null | void>>;
/** Markup that is already escaped. What is false or missing is left out. */
export type Markup = string | false | undefined | readonly Markup[];

export const OFFICE = "http://schemas.openxmlformats.org";
export const SPREADSHEET = `${OFFICE}/spreadsheetml/2006/main`;
export const RELATIONSHIPS = `${OFFICE}/officeDocument/2006/relationships`;

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
/** XML cannot hold most control characters. They become _xHHHH_, and so does the "_" of text that looks like that. */
const UNSAFE = /[&<>"]|(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]|_(?=x[\da-f]{4}_)/giu;

export function escaped(text: string | number): string {
  const hex = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return String(text).replace(UNSAFE, (character) => ENTITIES[character] ?? `_x${hex(character)}_`);
}

function joined(markup: Markup): string {
  return typeof markup === "object" ? markup.map(joined).join("") : markup || "";
}

export function element(name: string, attributes: Attributes = {}, ...children: Markup[]): string {
  let tag = name;
  for (const [key, value] of Object.entries(attributes)) {
    if (value != null) tag += ` ${key}="${escaped(typeof value === "boolean" ? Number(value) : value)}"`;
  }
  const content = joined(children);
  return content ? `<${tag}>${content}</${name}>` : `<${tag}/>`;
}

/** An element with a count of its items, or nothing when there are none. */
export function list(name: string, items: readonly string[]): Markup {
  return items.length > 0 && element(name, { count: items.length }, items);
}
