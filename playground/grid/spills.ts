import { type ArrayValueObject, FormulaDataModel } from "@univerjs/engine-formula";
import { type Injector, type IRange, type IUnitRange, ObjectMatrix, Rectangle } from "@univerjs/core";
import { growSheet, WORKBOOK_ID } from "./sheet-size";

/** Spills that read each other can resize on every pass, so following resizes has to end somewhere. */
const MAX_FOLLOW_UPS = 20;

/** The ranges that formulas spill over, the formula's cell first in each. */
export function spillRanges(injector: Injector, sheetId: string): IRange[] {
  const ranges: IRange[] = [];
  const matrix = injector.get(FormulaDataModel).getArrayFormulaRange()[WORKBOOK_ID]?.[sheetId];
  new ObjectMatrix(matrix ?? {}).forValue((_row, _column, range) => void ranges.push(range));
  return ranges;
}

/** Univer follows a resized spill only one link down a chain, and never grows a sheet to hold one. This does both. */
export class Spills {
  private known = new Map<string, IUnitRange>();
  private needed: IUnitRange[] = [];
  private followUps = 0;

  constructor(private readonly injector: Injector) {}

  anchorOf(sheetId: string, row: number, column: number): { row: number; column: number } | undefined {
    const cell = { startRow: row, endRow: row, startColumn: column, endColumn: column };
    const spill = spillRanges(this.injector, sheetId).find((range) => Rectangle.contains(range, cell));
    return spill && { row: spill.startRow, column: spill.startColumn };
  }

  needRoom(cell: IUnitRange, result: ArrayValueObject): void {
    const endRow = cell.range.startRow + result.getRowCount() - 1;
    const endColumn = cell.range.startColumn + result.getColumnCount() - 1;
    this.needed.push({ ...cell, range: { ...cell.range, endRow, endColumn } });
  }

  /** The ranges whose readers must be calculated again. */
  afterPass(): IUnitRange[] {
    const grown = this.needed
      .splice(0)
      .filter(({ sheetId, range }) => growSheet(this.injector, sheetId, range.endRow + 1, range.endColumn + 1));
    const before = this.known;
    this.known = new Map();
    for (const sheetId of Object.keys(this.injector.get(FormulaDataModel).getArrayFormulaRange()[WORKBOOK_ID] ?? {})) {
      for (const range of spillRanges(this.injector, sheetId)) {
        const spill = { unitId: WORKBOOK_ID, sheetId, range: { ...range } };
        this.known.set(JSON.stringify(spill), spill);
      }
    }
    const resized = [...before, ...this.known].filter(([key]) => !before.has(key) || !this.known.has(key));
    const dirty = [...grown, ...resized.map(([, spill]) => spill)];
    this.followUps = dirty.length > 0 && this.followUps < MAX_FOLLOW_UPS ? this.followUps + 1 : 0;
    return this.followUps > 0 ? dirty : [];
  }
}
