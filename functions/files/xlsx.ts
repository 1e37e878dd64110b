import { InputError } from "../../src/errors";
import type { Grid } from "../core/cells";
import type { Sliced } from "./slices";
import { damaged, unzip } from "./unzip";
import { readCellFormats, readSharedStrings, readSheetCells } from "./xlsx-cells";
import { elementsNamed } from "./xml";

export interface XlsxSheet {
  readonly name: string;
  readonly isHidden: boolean;
  /** Unpacks and reads the sheet, from cell A1. */
  read(): Sliced<Grid>;
}

/** The worksheets of an xlsx or xlsm file, in tab order (ECMA-376 part 1, SpreadsheetML). */
export function* openXlsx(bytes: Uint8Array, fileName: string): Sliced<XlsxSheet[]> {
  const part = (path: string | undefined): Uint8Array | undefined => {
    const [content] = unzip(bytes, (entry) => normalPath(entry) === path, fileName).values();
    return content;
  };
  const linksOf = (path: string) => {
    const folder = path.replace(/[^/]*$/, "");
    const links = part(`${folder}_rels/${path.slice(folder.length)}.rels`);
    return elementsNamed("Relationship", links, fileName).map(({ Id, Type = "", Target = "" }) => ({
      id: Id,
      kind: Type.slice(Type.lastIndexOf("/") + 1),
      path: normalPath(Target.startsWith("/") ? Target : folder + Target),
    }));
  };

  const bookPath = linksOf("").find(({ kind }) => kind === "officeDocument")?.path;
  if (!bookPath || !/workbook[^/]*\.xml$/.test(bookPath)) {
    throw new InputError(
      `${fileName} is not an .xlsx workbook. Save the table as .xlsx or CSV, and unzip any archive.`,
    );
  }
  const book = part(bookPath);
  const links = linksOf(bookPath);
  const linked = (wanted: string): Uint8Array | undefined => part(links.find(({ kind }) => kind === wanted)?.path);
  const context = {
    fileName,
    is1904: elementsNamed("workbookPr", book, fileName).some(({ date1904 }) => date1904 === "1" || date1904 === "true"),
    strings: yield* readSharedStrings(linked("sharedStrings"), fileName),
    formats: yield* readCellFormats(linked("styles"), fileName),
  };

  return elementsNamed("sheet", book, fileName).flatMap((sheet) => {
    const linkId = Object.entries(sheet).find(([attribute]) => attribute.endsWith(":id"))?.[1];
    const link = links.find(({ id, kind }) => id === linkId && kind === "worksheet");
    if (!link) return [];
    const read = (): Sliced<Grid> => {
      const content = part(link.path);
      if (!content) throw damaged(fileName);
      return readSheetCells(content, context);
    };
    return [{ name: sheet.name ?? "", isHidden: (sheet.state ?? "visible") !== "visible", read }];
  });
}

function normalPath(path: string): string {
  return path
    .replaceAll("\\", "/")
    .replace(/[^/]+\/\.\.\//g, "")
    .replace(/^\//, "")
    .toLowerCase();
}
