import {
  ICommandService,
  type Injector,
  IUniverInstanceService,
  ObjectMatrix,
  Range,
  type Workbook,
} from "@univerjs/core";
import {
  FormulaDataModel,
  type ISetFormulaCalculationResultMutation,
  SetFormulaCalculationResultMutation,
} from "@univerjs/engine-formula";
import { WORKBOOK_ID } from "./sheet-size";
import { spillRanges } from "./spills";

/** Univer writes a spill even if its formula was typed over during the pass, which would lose what was typed. */
export function dropLateResults(injector: Injector): void {
  injector.get(ICommandService).beforeCommandExecuted(({ id, params }) => {
    if (id !== SetFormulaCalculationResultMutation.id) return;
    const model = injector.get(FormulaDataModel);
    const book = injector.get(IUniverInstanceService).getUnit<Workbook>(WORKBOOK_ID);
    const results = (params as ISetFormulaCalculationResultMutation).unitData[WORKBOOK_ID] ?? {};
    for (const [sheetId, cells] of Object.entries(results)) {
      const isTypedOver = (row: number, column: number): boolean => {
        const cell = book?.getSheetBySheetId(sheetId)?.getCellRaw(row, column);
        return !cell?.f && !cell?.si;
      };
      const matrix = new ObjectMatrix(cells ?? {});
      matrix.forValue((row, column) => void (isTypedOver(row, column) && matrix.realDeleteValue(row, column)));

      const spilled = new ObjectMatrix(model.getArrayFormulaCellData()[WORKBOOK_ID]?.[sheetId] ?? {});
      for (const spill of spillRanges(injector, sheetId)) {
        if (!isTypedOver(spill.startRow, spill.startColumn)) continue;
        Range.foreach(spill, (row, column) => spilled.realDeleteValue(row, column));
        model.deleteArrayFormulaRange(WORKBOOK_ID, sheetId, spill.startRow, spill.startColumn);
      }
    }
  });
}
