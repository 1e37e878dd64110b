import { UniverSheetsConditionalFormattingPreset } from "@univerjs/preset-sheets-conditional-formatting";
import "@univerjs/preset-sheets-conditional-formatting/lib/index.css";
import conditionalText from "@univerjs/preset-sheets-conditional-formatting/locales/en-US";
import { UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import "@univerjs/preset-sheets-core/lib/index.css";
import coreText from "@univerjs/preset-sheets-core/locales/en-US";
import { UniverSheetsDataValidationPreset } from "@univerjs/preset-sheets-data-validation";
import "@univerjs/preset-sheets-data-validation/lib/index.css";
import validationText from "@univerjs/preset-sheets-data-validation/locales/en-US";
import { createUniver, LifecycleService, LifecycleStages, LocaleType, mergeLocales } from "@univerjs/presets";
import { dropDecimalsToFit } from "./general-format";
import { createGrid, type Grid, type GridOptions } from "./grid";

dropDecimalsToFit();

/** Shows a grid in `container`, which must have a height, and resolves when it is drawn. */
export async function mountGrid(container: HTMLElement, options: GridOptions): Promise<Grid> {
  const { univer } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: mergeLocales(coreText, validationText, conditionalText) },
    presets: [
      UniverSheetsCorePreset({
        container,
        ribbonType: "simple",
        sheets: { disableForceStringAlert: true, disableForceStringMark: true },
      }),
      UniverSheetsDataValidationPreset({ showEditOnDropdown: false }),
      UniverSheetsConditionalFormattingPreset(),
    ],
  });
  try {
    const grid = createGrid(options, univer);
    await grid.injector.get(LifecycleService).onStage(LifecycleStages.Rendered);
    return grid;
  } catch (error) {
    univer.dispose();
    throw error;
  }
}
