import type { Declaration } from "../core/declaration";
import { accounting } from "./accounting";
import { assumptions } from "./assumptions";
import { closedForm } from "./closed-form";
import { dilution } from "./dilution";
import { lattices } from "./lattices";
import { reload } from "./reload";
import { simulation } from "./simulation";

const declared = [...closedForm, ...lattices, ...reload, ...simulation, ...dilution, ...assumptions, ...accounting];

export type FunctionName = (typeof declared)[number]["name"];

/** Every worksheet function, in the order of the reference page. */
export const CATALOG: readonly Declaration<FunctionName>[] = declared;

/** Declarations by name and by alias. */
export const FUNCTIONS: ReadonlyMap<string, Declaration> = new Map(
  CATALOG.flatMap((declaration) =>
    [declaration.name, ...(declaration.aliases ?? [])].map((name) => [name, declaration]),
  ),
);
