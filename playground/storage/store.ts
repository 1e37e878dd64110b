import type { IWorkbookData } from "@univerjs/core";
import { createStore, promisifyRequest } from "idb-keyval";
import { VERSION } from "../../functions/version";

const FORMAT = 1;
const KEY = "workbook";

interface StoredWorkbook {
  readonly format: typeof FORMAT;
  /** New with each save, so that a tab can tell whether another has saved since. */
  readonly revision: string;
  readonly engineVersion: string;
  readonly workbook: IWorkbookData;
}

export type Found =
  | { readonly state: "empty" | "unreadable" | "newer" }
  | { readonly state: "readable"; readonly revision: string; readonly workbook: IWorkbookData };

/** Why a save left the stored data alone. */
export type Refusal = "conflict" | "unreadable" | "newer";

function examine(stored: unknown): Found {
  if (stored === undefined) return { state: "empty" };
  const { format, revision, workbook } = (stored ?? {}) as Partial<StoredWorkbook>;
  if (typeof format === "number" && format > FORMAT) return { state: "newer" };
  const order = workbook?.sheetOrder;
  const hasSheets = Array.isArray(order) && order.length > 0 && order.every((id) => workbook?.sheets?.[id]?.name);
  if (format !== FORMAT || typeof revision !== "string" || !workbook || !hasSheets) return { state: "unreadable" };
  return { state: "readable", revision, workbook };
}

/** The one workbook that this browser keeps, in IndexedDB. Every method rejects if the browser refuses storage. */
export class WorkbookStore {
  private readonly transact = createStore("eso-playground", "workbooks");
  /** Of the stored workbook that this tab's descends from. */
  private revision?: string;

  async load(): Promise<Found> {
    const found = examine(await this.transact("readonly", (store) => promisifyRequest(store.get(KEY))));
    if (found.state === "readable") this.revision = found.revision;
    return found;
  }

  /** Saves, unless that would replace data that this tab has not seen. `overrule` replaces another tab's save. */
  async save(workbook: IWorkbookData, overrule = false): Promise<Refusal | undefined> {
    const revision = crypto.getRandomValues(new Uint32Array(2)).join("-");
    const refusal = await this.change((store, stored) => {
      const found = examine(stored);
      if (found.state === "unreadable" || found.state === "newer") return found.state;
      if (found.state === "readable" && found.revision !== this.revision && !overrule) return "conflict";
      store.put({ format: FORMAT, revision, engineVersion: VERSION, workbook } satisfies StoredWorkbook, KEY);
    });
    if (!refusal) this.revision = revision;
    return refusal;
  }

  /** Empties the store. Data that the user has not seen in this tab moves to a key of its own. */
  async clear(seen: boolean): Promise<void> {
    await this.change((store, stored) => {
      const found = examine(stored);
      const isOwn = seen && found.state === "readable" && found.revision === this.revision;
      if (found.state !== "empty" && !isOwn) store.put(stored, `set aside ${new Date().toISOString()}`);
      store.delete(KEY);
    });
  }

  /** Reads and writes in one transaction, so that no other tab can come between the two. */
  private change<Outcome>(decide: (store: IDBObjectStore, stored: unknown) => Outcome): Promise<Outcome> {
    return this.transact("readwrite", async (store) => {
      const outcome = decide(store, await promisifyRequest(store.get(KEY)));
      await promisifyRequest(store.transaction);
      return outcome;
    });
  }
}
