import {
  type ArrayValueObject,
  type BaseReferenceObject,
  FormulaDataModel,
  FormulaExecuteStageType,
  type FunctionVariantType,
  IFormulaRuntimeService,
} from "@univerjs/engine-formula";
import { type Injector, type IRange, type IUnitRange, ObjectMatrix, Rectangle } from "@univerjs/core";
import { growSheet, WORKBOOK_ID } from "./sheet-size";
import { toArgument } from "./values";

/** A spill that changes more often than this after one edit is taken to feed itself. */
const MAX_CHANGES = 40;

/** The ranges that formulas spill over, the formula's cell first in each. */
export function spillRanges(injector: Injector, sheetId: string): IRange[] {
  const ranges: IRange[] = [];
  const matrix = injector.get(FormulaDataModel).getArrayFormulaRange()[WORKBOOK_ID]?.[sheetId];
  new ObjectMatrix(matrix ?? {}).forValue((_row, _column, range) => void ranges.push(range));
  return ranges;
}

/**
 * Univer calculates the readers of spills in a second stage, and stops there: if a reader is itself a spill, its own
 * readers go stale. This follows the chain to its end, and grows a sheet that is too small for a spill.
 */
export class Spills {
  private known = new Map<string, IUnitRange>();
  private needed: IUnitRange[] = [];
  private changedLate: IUnitRange[] = [];
  /** What each spill last held, by its first cell. */
  private readonly contents = new Map<string, string>();
  private readonly changesSinceEdit = new Map<string, number>();

  constructor(private readonly injector: Injector) {}

  anchorOf(sheetId: string, row: number, column: number): { row: number; column: number } | undefined {
    const cell = { startRow: row, endRow: row, startColumn: column, endColumn: column };
    const spill = spillRanges(this.injector, sheetId).find((range) => Rectangle.contains(range, cell));
    return spill && { row: spill.startRow, column: spill.startColumn };
  }

  noteEdit(): void {
    this.changesSinceEdit.clear();
  }

  isCircular(cell: IUnitRange): boolean {
    return (this.changesSinceEdit.get(JSON.stringify(cell)) ?? 0) > MAX_CHANGES;
  }

  /** Call it with each formula's result, once the engine has stored it. */
  noteResult(cell: IUnitRange, result: FunctionVariantType): void {
    const key = JSON.stringify(cell);
    const values = result.isReferenceObject() ? (result as BaseReferenceObject).toArrayValueObject() : result;
    const array = values.isArray() ? (values as ArrayValueObject) : undefined;
    const spills = array && array.getRowCount() * array.getColumnCount() > 1;
    if (!spills && !this.contents.delete(key)) return;

    // Ranges and look-up indexes that were read earlier in the pass still hold the spill's old values.
    const runtime = this.injector.get(IFormulaRuntimeService);
    runtime.clearArrayObjectCache();
    runtime.clearInvertedIndexCache?.();
    if (!spills) return;

    const endRow = cell.range.startRow + array.getRowCount() - 1;
    const endColumn = cell.range.startColumn + array.getColumnCount() - 1;
    const spill = { ...cell, range: { ...cell.range, endRow, endColumn } };
    const content = JSON.stringify(toArgument(array));
    const isLate = runtime.getFormulaExecuteStage() >= FormulaExecuteStageType.START_DEPENDENCY_ARRAY_FORMULA;
    if (content !== this.contents.get(key)) {
      this.changesSinceEdit.set(key, (this.changesSinceEdit.get(key) ?? 0) + 1);
      if (isLate) this.changedLate.push(spill);
    }
    this.contents.set(key, content);
    this.needed.push(spill);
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
    return [...grown, ...this.changedLate.splice(0), ...resized.map(([, spill]) => spill)];
  }
}
