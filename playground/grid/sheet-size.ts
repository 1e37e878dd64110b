import { SetWorksheetColumnCountMutation, SetWorksheetRowCountMutation } from "@univerjs/sheets";
import { ICommandService, type Injector, IUniverInstanceService, type Workbook } from "@univerjs/core";

/** A grid holds one workbook. */
export const WORKBOOK_ID = "workbook";

/** A Univer sheet has a size. It starts at this and grows on demand to Excel's. */
export const NEW_SHEET_SIZE = { rowCount: 1000, columnCount: 52 };
const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;

/** Makes the sheet at least this large, and tells whether it had to grow. */
export function growSheet(injector: Injector, sheetId: string, rowCount: number, columnCount: number): boolean {
  const sheet = injector.get(IUniverInstanceService).getUnit<Workbook>(WORKBOOK_ID)?.getSheetBySheetId(sheetId);
  if (!sheet || rowCount > MAX_ROWS || columnCount > MAX_COLUMNS) return false;
  const commands = injector.get(ICommandService);
  const target = { unitId: WORKBOOK_ID, subUnitId: sheetId };
  const taller = rowCount > sheet.getRowCount();
  const wider = columnCount > sheet.getColumnCount();
  if (taller) commands.syncExecuteCommand(SetWorksheetRowCountMutation.id, { ...target, rowCount });
  if (wider) commands.syncExecuteCommand(SetWorksheetColumnCountMutation.id, { ...target, columnCount });
  return taller || wider;
}
