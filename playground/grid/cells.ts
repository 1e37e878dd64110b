import { FormulaDataModel } from "@univerjs/engine-formula";
import { SetRangeValuesMutation } from "@univerjs/sheets";
import type { FWorksheet } from "@univerjs/sheets/facade";
import {
  BuildTextUtils,
  CellValueType,
  type ICellData,
  ICommandService,
  type IObjectMatrixPrimitiveType,
  type IRange,
} from "@univerjs/core";
import type { Cell } from "../../functions/core/cells";
import type { Grid } from "./grid";
import { growSheet, WORKBOOK_ID } from "./sheet-size";

/** A value, which stays what it is whatever it looks like, or a formula with its leading "=". */
export type Entry = Cell | { readonly formula: string };

function mapRange<Value>(range: IRange, read: (row: number, column: number) => Value): Value[][] {
  return Array.from({ length: range.endRow - range.startRow + 1 }, (_, down) =>
    Array.from({ length: range.endColumn - range.startColumn + 1 }, (_, across) =>
      read(range.startRow + down, range.startColumn + across),
    ),
  );
}

/** Unformatted values, spilled ones included. A blank is null and an error is its text. */
export function readValues({ injector }: Grid, sheet: FWorksheet, range: IRange): Cell[][] {
  const spilled = injector.get(FormulaDataModel).getArrayFormulaCellData()[WORKBOOK_ID]?.[sheet.getSheetId()];
  const stored = sheet.getSheet().getCellMatrix();
  return mapRange(range, (row, column) => {
    const inSpill = spilled?.[row]?.[column];
    return inSpill ? (valueOf(inSpill) ?? 0) : valueOf(stored.getValue(row, column) ?? {});
  });
}

function valueOf({ v: value, t: type, p: richText }: ICellData): Cell {
  if (richText?.body) return BuildTextUtils.transform.getPlainText(richText.body.dataStream);
  if (value == null) return null;
  if (type === CellValueType.BOOLEAN) return Boolean(value);
  return type === CellValueType.NUMBER ? Number(value) : value;
}

/** Each cell's formula, or null. Of a spill, only the first cell has one. */
export function readFormulas({ injector }: Grid, sheet: FWorksheet, range: IRange): (string | null)[][] {
  const model = injector.get(FormulaDataModel);
  const stored = sheet.getSheet().getCellMatrix();
  return mapRange(range, (row, column) => {
    const cell = stored.getValue(row, column);
    if (!cell?.si) return cell?.f || null;
    return model.getFormulaStringByCell(row, column, sheet.getSheetId(), WORKBOOK_ID) ?? null;
  });
}

/** Writes a block from this row and column, counted from 0. Formats stay, and `undefined` leaves a cell alone. */
export function writeCells(
  { injector }: Grid,
  sheet: FWorksheet,
  row: number,
  column: number,
  block: readonly (readonly (Entry | undefined)[])[],
): void {
  const cellValue: IObjectMatrixPrimitiveType<ICellData> = {};
  let width = 0;
  block.forEach((cells, down) => {
    width = Math.max(width, cells.length);
    cells.forEach((entry, across) => {
      if (entry !== undefined) (cellValue[row + down] ??= {})[column + across] = cellDataOf(entry);
    });
  });
  const subUnitId = sheet.getSheetId();
  growSheet(injector, subUnitId, row + block.length, column + width);
  injector
    .get(ICommandService)
    .syncExecuteCommand(SetRangeValuesMutation.id, { unitId: WORKBOOK_ID, subUnitId, cellValue });
}

function cellDataOf(entry: Entry): ICellData {
  const blank = { v: null, t: null, f: null, si: null, p: null };
  if (entry === null || entry === "") return blank;
  if (typeof entry === "object") return { ...blank, f: entry.formula };
  if (typeof entry === "number") return { ...blank, v: entry, t: CellValueType.NUMBER };
  if (typeof entry === "boolean") return { ...blank, v: Number(entry), t: CellValueType.BOOLEAN };
  // Forced text stays text when its cell is edited or reformatted.
  const looksLikeMore = /^\s*[=+\-@#$(.\d]|^(true|false)$/i.test(entry);
  return { ...blank, v: entry, t: looksLikeMore ? CellValueType.FORCE_STRING : CellValueType.STRING };
}
