import { SaxesParser } from "saxes";
import { InputError } from "../../src/errors";
import { atOnce, type Sliced } from "./slices";
import { decodeText } from "./text";
import { damaged } from "./unzip";

export type Attributes = Readonly<Record<string, string | undefined>>;

export interface XmlVisitor {
  open?(element: string, attributes: Attributes): void;
  /** `text` is what the element holds, if it holds no other element. */
  close?(element: string, text: string): void;
}

const CHARACTERS_AT_ONCE = 200_000;

/** Walks an XML part without building a tree. Element names lose their prefix, which writers choose freely. */
export function* walkXml(bytes: Uint8Array | undefined, fileName: string, visitor: XmlVisitor): Sliced<void> {
  if (!bytes) return;
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  const localName = (name: string): string => name.slice(name.indexOf(":") + 1);
  let text = "";
  parser.on("opentag", ({ name, attributes }) => {
    text = "";
    visitor.open?.(localName(name), attributes);
  });
  parser.on("text", (piece) => (text += piece));
  parser.on("cdata", (piece) => (text += piece));
  parser.on("closetag", ({ name }) => visitor.close?.(localName(name), text));
  try {
    yield;
    const xml = decodeText(bytes, fileName).text;
    for (let start = 0; start < xml.length; start += CHARACTERS_AT_ONCE) {
      yield;
      parser.write(xml.slice(start, start + CHARACTERS_AT_ONCE));
    }
    parser.close();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(fileName, error);
  }
}

/** The attributes of every element with this name. */
export function elementsNamed(name: string, bytes: Uint8Array | undefined, fileName: string): Attributes[] {
  const found: Attributes[] = [];
  atOnce(walkXml(bytes, fileName, { open: (element, attributes) => element === name && found.push(attributes) }));
  return found;
}
