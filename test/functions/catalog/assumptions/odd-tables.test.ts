import fc from "fast-check";
import { expect, test } from "vitest";
import { assumptions } from "../../../../functions/catalog/assumptions";
import { InputError } from "../../../../src/errors";
import { call } from "../../../support/eso";

const oddCell = fc.constantFrom(
  ...[null, "", 0, -1, 1e-300, 1e300, true, 7306, 45658, 109574, 20250131, 0.99],
  ...["Date", "Total", "Close", "5y", "0m", "#N/A", "1,250", "3/4/25", "2025-01-05T23:00:00Z", "leave", "RSU"],
);
const changes = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), oddCell), { minLength: 1, maxLength: 4 });

test.each(assumptions.map((declaration) => [declaration.name, declaration]))(
  "%s answers or refuses, whichever cells of its example's tables are changed",
  (name, { examples, outputs }) => {
    const property = fc.property(
      fc.constantFrom(...examples),
      fc.constantFrom(...Object.keys(outputs)),
      changes,
      ({ args }, output, edits) => {
        const tables = structuredClone(args.filter(Array.isArray));
        for (const [table, row, column, cell] of edits) {
          const rows = tables[table % tables.length];
          rows[row % rows.length][column % rows[0].length] = cell;
        }
        try {
          expect(call(name, ...tables, `output=${output}`)).toBeDefined();
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).not.toMatch(/undefined|NaN|no finite result/);
        }
      },
    );
    fc.assert(property, { numRuns: 200 });
  },
);
