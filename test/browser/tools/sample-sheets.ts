import { bundle } from "../../support/browser/bundle";

/** Writes the sample plan into either host, as a wizard would. */
export async function addSampleSheets(app) {
  await app.frame.evaluate(await bundle("test/browser/excel/workbook-entry.ts"));
  await app.frame.evaluate(() => sheets.applyPlan(globalThis.spreadsheet?.workbook ?? workbook, samplePlan()));
}
