import type { Argument, Result } from "../core/cells";
import type { Calculator } from "../runtime/calculator";
import { dateSystemFinder } from "./date-system";

export interface Registration {
  readonly name: string;
  /** Only these wait for Excel to say which dates it uses. */
  readonly mayReadDates: boolean;
}

/** Ties each function in functions.json to the calculator. Call it at load, or cells stay at #NAME?. */
export function registerFunctions(functions: readonly Registration[], calculator: Calculator): void {
  const workbookDates = dateSystemFinder();
  for (const { name, mayReadDates } of functions) {
    CustomFunctions.associate(name, async (...received: unknown[]) => {
      // The invocation always comes last, even when Excel's cached metadata has fewer arguments than today's.
      const invocation = received.pop() as CustomFunctions.CancelableInvocation;
      const controller = new AbortController();
      invocation.onCanceled = () => controller.abort();
      try {
        const options = { signal: controller.signal, dateSystem: mayReadDates ? await workbookDates() : undefined };
        return toExcel(await calculator.call(name, received.map(fromExcel), options));
      } catch (error) {
        throw valueError(error as Error);
      }
    });
  }
}

/** An error in an input cell arrives as an object; the function layer takes its text. */
function fromExcel(value: unknown): Argument {
  if (Array.isArray(value)) return value.map(fromExcel) as unknown as Argument;
  if (value === null || typeof value !== "object") return value as Argument;
  return (value as CustomFunctions.Error).code ?? "#VALUE!";
}

function toExcel(result: Result): unknown[][] {
  if (!Array.isArray(result)) return [[result]];
  return result.map((row) => row.map((cell) => (cell instanceof Error ? valueError(cell) : cell)));
}

/** A plain `Error` would reach the cell without its message. */
function valueError({ message }: Error): CustomFunctions.Error {
  return new CustomFunctions.Error(CustomFunctions.ErrorCode.invalidValue, message);
}
