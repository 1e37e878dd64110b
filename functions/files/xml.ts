import { SaxesParser } from "saxes";
import { InputError } from "../../src/errors";
import { decodeText } from "./text";
import { damaged } from "./unzip";

export type Attributes = Readonly<Record<string, string | undefined>>;

export interface XmlVisitor {
  open?(element: string, attributes: Attributes): void;
  /** `text` is what the element holds, if it holds no other element. */
  close?(element: string, text: string): void;
}

/** Walks an XML part without building a tree. Element names lose their prefix, which writers choose freely. */
export function walkXml(bytes: Uint8Array | undefined, fileName: string, visitor: XmlVisitor): void {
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
    parser.write(decodeText(bytes, fileName).text).close();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(fileName, error);
  }
}

/** The attributes of every element with this name. */
export function elementsNamed(name: string, bytes: Uint8Array | undefined, fileName: string): Attributes[] {
  const found: Attributes[] = [];
  walkXml(bytes, fileName, { open: (element, attributes) => element === name && found.push(attributes) });
  return found;
}
