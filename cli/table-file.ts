import { readFileSync, statSync } from "node:fs";
import type { Grid } from "../functions/core/cells";
import { checkFileSize, readTableFile } from "../functions/files";
import { CODE_PAGES, type CodePage } from "../functions/files/text";
import { InputError } from "../src/errors";

/** The table in a file, or in one sheet of a workbook given as `book.xlsx#Sheet`. Assumptions go to standard error. */
export function readTableArgument(argument: string, encoding?: string): Grid {
  if (encoding !== undefined && !Object.hasOwn(CODE_PAGES, encoding)) {
    throw new InputError(`--encoding is "${encoding}", but must be one of ${Object.keys(CODE_PAGES).join(", ")}.`);
  }
  const [, path = argument, sheet] = /^(.*\.xls[xm])#(.+)$/i.exec(argument) ?? [];
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new InputError(`there is no file ${path}.`);
  checkFileSize(path, stats.size);
  const { grid, notes } = readTableFile(path, readFileSync(path), {
    sheet,
    encoding: encoding as CodePage | undefined,
  });
  for (const note of notes) console.error(`eso: note: ${note}`);
  return grid;
}
