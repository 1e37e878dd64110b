import { onTestFinished } from "vitest";
import { isErrorText } from "../../functions/core/cells";
import { readValues, writeCells } from "../../playground/grid/cells";
import { createGrid } from "../../playground/grid/grid";
import { usedArea } from "../../playground/workbook/contents";
import { namedAreas } from "../../playground/workbook/names";
import { rangeOf } from "../../playground/workbook/ranges";
import { univerWorkbook } from "../../playground/workbook/univer-workbook";
import { applyPlan, cellArea, fullAddressOf, parseAddress, Ref } from "../../taskpane/sheets";
import { FAILED, VALUE_COLUMN } from "../../taskpane/sheets/sheet-builder";
import { call } from "./eso";

/** An empty workbook in Node, on the playground's grid, with ESO functions evaluated directly. */
export function openBook(data?) {
  const book = new TestBook(data);
  try {
    onTestFinished(() => book.grid.dispose());
  } catch {
    // Opened in `beforeAll`, so it lasts for the file.
  }
  return book;
}

/** A workbook with this plan applied and calculated. */
export async function openPlan(plan) {
  const book = openBook();
  await book.apply(plan);
  return book;
}

/**
 * Cells are found by a `place`: a row's label in column A, an input's key, a bookmark, a `Ref` from the builder or
 * an address such as "'Grants'!B2:D9". A label that is there twice needs `{ sheet }` (its key or name), `{ under }`
 * (a heading in column A somewhere above) or `{ nth }` (from 0).
 */
class TestBook {
  grid;
  /** The `Workbook` that the pane would be given. */
  workbook;
  /** What the last `apply` returned. */
  generated;
  #plan;

  constructor(data) {
    this.grid = createGrid({ call: async (name, args) => call(name, ...args), data });
    this.workbook = univerWorkbook(this.grid);
  }

  async apply(plan) {
    this.generated = await applyPlan(this.workbook, plan);
    this.#plan = plan;
    await this.settled();
    return this.generated;
  }

  settled() {
    return this.grid.bridge.settled();
  }

  /** The place's cells, as rows. */
  read(place, where?) {
    const area = this.locate(place, where);
    return readValues(this.grid, this.#sheet(area.sheet), rangeOf(area));
  }

  /** The first figure of a labelled row, or the first cell of any other place. */
  value(place, where?) {
    return this.read(place, where)[0][0];
  }

  /** All the figures of a labelled row, its total included, up to the first empty cell. */
  row(place, where?) {
    return this.read(place, where).flat();
  }

  /** The rows under a table's header, down to the first empty one, as objects by heading. Give any one heading. */
  table(heading, where = {}) {
    const { rows, row } = this.#find(heading, where, (cells) => cells.includes(heading));
    const below = rows.slice(row + 1);
    const end = below.findIndex((cells) => cells.every((cell) => cell === null || cell === ""));
    const entriesOf = (cells) => rows[row].flatMap((name, column) => (name === null ? [] : [[name, cells[column]]]));
    return below.slice(0, end < 0 ? undefined : end).map((cells) => Object.fromEntries(entriesOf(cells)));
  }

  /** Types into a place and recalculates. A list goes across and a list of lists down; null empties a cell. */
  async set(place, entries, where?) {
    const { sheet, row, column } = this.locate(place, where);
    const block = !Array.isArray(entries) ? [[entries]] : Array.isArray(entries[0]) ? entries : [entries];
    writeCells(this.grid, this.#sheet(sheet), row, column, block);
    await this.settled();
  }

  /** Every error cell, with its message, and every failed check. A sound workbook gives []. */
  problems() {
    return this.#sheetsOf({}).flatMap((sheet) =>
      this.cells(sheet.getSheetName()).flatMap((cells, row) =>
        cells.flatMap((cell, column) => {
          if (!isErrorText(cell) && cell !== FAILED) return [];
          const address = fullAddressOf({ sheet: sheet.getSheetName(), ...cellArea(row, column) });
          const message = this.grid.bridge.messageAt(sheet.getSheetId(), row, column) ?? "";
          return [`${address} (${cells[0]}): ${cell} ${message}`.trim()];
        }),
      ),
    );
  }

  /** All of a sheet's values, from A1. */
  cells(sheetKeyOrName) {
    const sheet = this.#sheet(sheetKeyOrName);
    const used = usedArea(this.grid, sheet);
    return used ? readValues(this.grid, sheet, { ...rangeOf(used), startRow: 0, startColumn: 0 }) : [];
  }

  locate(place, where = {}) {
    if (place instanceof Ref) {
      return { sheet: "planned" in place.sheet ? place.sheet.planned : place.sheet.existing, ...place.area };
    }
    if (typeof place !== "string") return place;
    const address = place.includes("!") && parseAddress(place);
    if (address) return address;
    for (const sheet of this.#sheetsOf(where).reverse()) {
      const planned = this.#plan?.sheets.find(({ key }) => this.generated.sheets[key] === sheet.getSheetName());
      if (planned && Object.hasOwn(planned.inputs, place)) return { sheet: planned.key, ...planned.inputs[place] };
      const bookmark = namedAreas(this.grid, sheet).find(({ name }) => name === place);
      if (bookmark) return bookmark.area;
    }
    const { sheet, rows, row } = this.#find(place, where, (cells) => cells[0] === place);
    const count = [...rows[row].slice(VALUE_COLUMN), null].indexOf(null);
    return { sheet, row, column: VALUE_COLUMN, rows: 1, columns: Math.max(1, count) };
  }

  #find(text, where, matches) {
    const found = this.#sheetsOf(where).flatMap((sheet) => {
      const rows = this.cells(sheet.getSheetName());
      const first = where.under ? rows.findIndex((cells) => cells[0] === where.under) : 0;
      const hits = rows.flatMap((cells, row) => (first >= 0 && row >= first && matches(cells) ? [row] : []));
      return hits.map((row) => ({ sheet: sheet.getSheetName(), rows, row }));
    });
    const chosen = found[where.nth ?? 0];
    if (chosen && (found.length === 1 || where.nth !== undefined || where.under)) return chosen;
    const places = found.map(({ sheet, row }) => `${sheet} row ${row + 1}`).join(", ");
    throw new Error(`"${text}" was found ${found.length} times. ${places}`);
  }

  #sheetsOf({ sheet }: { sheet?: string }) {
    return sheet ? [this.#sheet(sheet)] : this.grid.book.getSheets();
  }

  #sheet(keyOrName) {
    const sheet = this.grid.book.getSheetByName(this.generated?.sheets[keyOrName] ?? keyOrName);
    if (!sheet) throw new Error(`There is no sheet "${keyOrName}".`);
    return sheet;
  }
}
