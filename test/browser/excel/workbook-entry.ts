import { createExcelWorkbook } from "../../../taskpane/excel/workbook";
import * as sheets from "../../../taskpane/sheets";
import { samplePlan } from "../../taskpane/sheets/sample-plan";

Object.assign(window, { sheets, samplePlan, workbook: createExcelWorkbook() });
