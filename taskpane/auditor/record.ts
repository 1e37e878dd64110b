import type { Cell } from "../../functions/core/cells";
import { VERSION } from "../../functions/version";
import { addressOf, type Plan, PlanBuilder, type SheetArea, type Workbook } from "../sheets";

/** A formula that is kept as its result, so that the workbook opens without the add-in. */
export interface Frozen {
  /** All that it fills. */
  readonly area: SheetArea;
  readonly formula: string;
  /** Of its first cell. */
  readonly value: Cell;
}

const QUOTED = /"(?:[^"]|"")*"|'(?:[^']|'')*'/g;
/** Excel shows the second spelling when the add-in is not loaded. */
const ESO_CALL = /(?<![\w.])(ESO\.|_xldudf_ESO_)\w+\s*\(/i;
const FORMULA_WIDTH = 60;

export function callsEso(formula: string): boolean {
  return ESO_CALL.test(formula.replace(QUOTED, ""));
}

/** The formulas on these sheets that need the add-in, or that `freezes` picks. */
export async function findFrozen(workbook: Workbook, sheets: readonly string[], freezes = callsEso): Promise<Frozen[]> {
  const found = await Promise.all(
    sheets.map(async (sheet) => {
      const used = await workbook.usedArea(sheet);
      const all = used ? await workbook.readFormulas({ sheet, ...used }) : [];
      const cells = all.filter(({ formula }) => freezes(formula));
      const areas = await workbook.readSpills(sheet, cells);
      return cells.map(({ formula, value }, index) => ({ area: { sheet, ...areas[index] }, formula, value }));
    }),
  );
  return found.flat();
}

/** The sheet that tells an auditor which cells were formulas, and what calculated them. */
export function recordOf(frozen: readonly Frozen[], when: Date): Plan {
  const plan = new PlanBuilder("auditor");
  const sheet = plan.sheet({
    name: "Valuation record",
    title: "Valuation record",
    purpose:
      "The cells listed here were calculated by ESO for Excel and now hold values, so they do not follow a change " +
      "of input. Every other formula is still live.",
  });
  sheet.calc("Engine version", VERSION, { unit: "ESO for Excel", format: "text" });
  sheet.calc("Copied", when.toISOString().slice(0, 16).replace("T", " "), { unit: "UTC", format: "text" });
  sheet.blank();
  const column = (header: string, values: Cell[], width?: number) =>
    ({ header, values, width, format: "text", role: "label" }) as const;
  const table = sheet.table({
    freeze: true,
    columns: {
      sheet: column(
        "Sheet",
        frozen.map(({ area }) => area.sheet),
      ),
      cells: column(
        "Cells",
        frozen.map(({ area }) => addressOf(area)),
      ),
      value: column(
        "Value of first cell",
        frozen.map(({ value }) => value),
        20,
      ),
      formula: column(
        "Formula",
        frozen.map(({ formula }) => formula),
        FORMULA_WIDTH,
      ),
    },
  });
  const built = plan.build();
  built.sheets[0].layout.styles.push(
    { area: table.body.area, style: { verticalAlign: "top" } },
    { area: table.columns.formula.area, style: { wrap: true } },
  );
  return built;
}
