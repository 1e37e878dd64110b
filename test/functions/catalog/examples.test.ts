import { test } from "vitest";
import { CATALOG } from "../../../functions/catalog";
import { expectGrid } from "../../support/cases";
import { call } from "../../support/eso";

for (const { name, examples } of CATALOG) {
  for (const { description, args, result, tolerance, source } of examples) {
    test(`${name}: ${description} (${source})`, () => expectGrid(call(name, ...args), result, tolerance));
  }
}
