import { CommandType, ICommandService } from "@univerjs/core";
import type { Grid } from "../grid/grid";
import { WORKBOOK_ID } from "../grid/sheet-size";
import type { Refusal, WorkbookStore } from "./store";

const SAVE_DELAY_MS = 300;

export type SaveState =
  { readonly kind: "untouched" | "saving" | "saved" | Refusal } | { readonly kind: "failed"; readonly reason: string };

/** Saves the workbook shortly after each change. A workbook that is only looked at is never saved. */
export class Autosave {
  private changes = 0;
  private changesSaved = 0;
  private timer?: ReturnType<typeof setTimeout>;
  private queue = Promise.resolve();
  private readonly listeners = new Set<() => void>();
  /** The stored workbook could not be opened, so this one must not take its place. */
  private readonly blocked: boolean;

  constructor(
    private readonly grid: Grid,
    private readonly store: WorkbookStore,
    public state: SaveState,
  ) {
    this.blocked = state.kind === "unreadable" || state.kind === "newer";
    grid.injector.get(ICommandService).onCommandExecuted(({ type, params }, options) => {
      const isEdit = type === CommandType.MUTATION && !options?.onlyLocal && !options?.fromFormula;
      if (isEdit && (params as { unitId?: string } | undefined)?.unitId === WORKBOOK_ID) this.noteChange();
    });
    document.addEventListener("visibilitychange", () => this.unsaved && this.save());
    window.addEventListener("beforeunload", (event) => {
      if (!this.unsaved) return;
      this.save();
      event.preventDefault();
    });
  }

  private get unsaved(): boolean {
    return this.changesSaved < this.changes;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Saves now. `overrule` replaces what another tab saved. */
  save(overrule = false): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.blocked) this.queue = this.queue.then(() => this.write(overrule));
  }

  /** Drops this tab's unsaved changes and opens the stored workbook. */
  reopen(): void {
    clearTimeout(this.timer);
    this.changesSaved = Infinity;
    location.reload();
  }

  async startAfresh(): Promise<void> {
    await this.attempt(async () => {
      clearTimeout(this.timer);
      this.timer = undefined;
      await this.queue;
      await this.store.clear(!this.blocked);
      this.reopen();
    });
  }

  private noteChange(): void {
    this.changes++;
    if (this.state.kind === "untouched" || this.state.kind === "saved") this.show({ kind: "saving" });
    this.timer ??= setTimeout(() => this.save(), SAVE_DELAY_MS);
  }

  private write(overrule: boolean): Promise<void> {
    return this.attempt(async () => {
      const { changes } = this;
      const refusal = await this.store.save(this.grid.book.save(), overrule);
      if (!refusal) this.changesSaved = Math.max(this.changesSaved, changes);
      this.show({ kind: refusal ?? (this.unsaved ? "saving" : "saved") });
    });
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    await work().catch((error: unknown) => this.show(failure(error)));
  }

  private show(state: SaveState): void {
    this.state = state;
    for (const listener of this.listeners) listener();
  }
}

export function failure(error: unknown): SaveState {
  return { kind: "failed", reason: error instanceof Error ? error.message || error.name : "no reason given" };
}
