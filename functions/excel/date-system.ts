import type { DateSystem } from "../core/settings";

const FIRST_OF_2000_IN_1900_SYSTEM = 36526;
const PATIENCE_MS = 30_000;

/** No API says which dates a workbook uses, but its own DATE function does. */
export async function uses1904Dates(context: Excel.RequestContext): Promise<boolean> {
  const serial = context.workbook.functions.date(2000, 1, 1).load("value");
  await context.sync();
  return serial.value !== FIRST_OF_2000_IN_1900_SYSTEM;
}

/** Gives the workbook's date system. Excel is asked on first use, and again after it has failed to answer. */
export function dateSystemFinder(): () => Promise<DateSystem> {
  let answer: Promise<DateSystem> | undefined;
  const ask = async (): Promise<DateSystem> => {
    const silence = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
    const asked = Excel.run({ delayForCellEdit: true }, uses1904Dates).catch(() => undefined);
    const is1904 = await Promise.race([asked, silence]);
    if (is1904 !== undefined) return is1904 ? "1904" : "1900";
    answer = undefined;
    return "unknown";
  };
  return () => (answer ??= ask());
}
