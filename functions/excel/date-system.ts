import type { DateSystem } from "../core/settings";

const FIRST_OF_2000_IN_1900_SYSTEM = 36526;
/** Functions must answer even if Excel is too busy to. */
const PATIENCE_MS = 3000;

/** No API says which dates a workbook uses, but its own DATE function does. */
export async function uses1904Dates(context: Excel.RequestContext): Promise<boolean> {
  const serial = context.workbook.functions.date(2000, 1, 1).load("value");
  await context.sync();
  return serial.value !== FIRST_OF_2000_IN_1900_SYSTEM;
}

/** Gives the workbook's date system. Excel is asked on first use, and until it answers the usual one is assumed. */
export function dateSystemFinder(): () => Promise<DateSystem> {
  let found: DateSystem = "1900";
  let asked: Promise<unknown> | undefined;
  const ask = async (): Promise<void> => {
    if (await Excel.run({ delayForCellEdit: true }, uses1904Dates)) found = "1904";
  };
  return async () => {
    asked ??= Promise.race([ask().catch(console.error), new Promise((resume) => setTimeout(resume, PATIENCE_MS))]);
    await asked;
    return found;
  };
}
