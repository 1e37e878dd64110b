import {
  type BaseAstNode,
  type BaseReferenceObject,
  type BaseValueObject,
  ErrorType,
  ErrorValueObject,
  FormulaDataModel,
  FormulaExecutedStateType,
  type FunctionVariantType,
  IFormulaRuntimeService,
  Interpreter,
  type ISetFormulaCalculationNotificationMutation,
  type ISetFormulaCalculationStartMutation,
  SetFormulaCalculationNotificationMutation,
  SetFormulaCalculationStartMutation,
  SetTriggerFormulaCalculationStartMutation,
} from "@univerjs/engine-formula";
import { CommandType, ICommandService, type Injector, type IUnitRange } from "@univerjs/core";
import { type Call, type CallFunction, Calls } from "./calls";
import { addFunctions } from "./functions";
import { Spills } from "./spills";
import { forEachMessage, fromResult, holdsPending, pendingValue } from "./values";
import { HeldDraws } from "./volatile";

/** Answers are gathered for at least this long, and for as long as the last pass took, before the next pass. */
const GATHER_MS = 10;

/** A cell that shows the pending mark, with the calls it made itself. */
interface Waiting {
  readonly cell: IUnitRange;
  readonly calls: readonly Call[];
}

const keyOf = (sheetId: string, row: number, column: number): string => `${sheetId}:${row}:${column}`;

/**
 * Makes ESO.* work in Univer, which would await asynchronous functions one at a time. A call with no answer yet
 * marks its cell as pending. Every pass of the engine evaluates the pending cells again, so the calls that a pass
 * misses are exactly those still wanted: they start together when it ends, and all others are cancelled.
 */
export class FunctionBridge {
  private readonly calls: Calls;
  private readonly spills: Spills;
  private readonly draws: HeldDraws;
  private readonly commands: ICommandService;
  private readonly listeners = new Set<() => void>();
  private waiting = new Map<string, Waiting>();
  private waitingBeforePass = new Map<string, Waiting>();
  /** Calls without an answer, made by the formula that is being evaluated. */
  private missed: Call[] = [];
  /** By formula cell, then by the cell of its result that shows the error. */
  private readonly messages = new Map<string, Map<string, string>>();
  private passesStarted = 0;
  private passStartedAt = 0;
  private gatherMs = GATHER_MS;
  private timer?: ReturnType<typeof setTimeout>;
  private readonly awaited = new Set<{ afterPass: number; forAnswers: boolean; resolve: () => void }>();
  private hasNewEdits = true;
  private passRunning = false;
  private busy = false;

  constructor(
    private readonly injector: Injector,
    call: CallFunction,
  ) {
    this.calls = new Calls(call, () => this.requestPassSoon());
    this.spills = new Spills(injector);
    this.draws = new HeldDraws(injector);
    this.commands = injector.get(ICommandService);
    addFunctions(injector, (name, args) => {
      const found = this.calls.find(name, args);
      if (found.outcome !== undefined) return fromResult(found.outcome);
      this.missed.push(found);
      return pendingValue();
    });
    this.watchCells();
    this.watchPasses();
  }

  get status(): { readonly calculating: boolean; readonly pendingCalls: number } {
    return { calculating: this.busy, pendingCalls: this.calls.unanswered };
  }

  /** Resolves when every change made so far is calculated and no cell is pending. */
  settled(): Promise<void> {
    return this.afterNextPass(true);
  }

  /** Resolves when no cell holds a value from before the last change. Some may be pending. */
  async caughtUp(): Promise<void> {
    if (this.hasNewEdits || this.passRunning) await this.afterNextPass(false);
  }

  /** Forgets all answers and calculates every formula again. */
  recalculate(): void {
    this.calls.forget();
    this.hasNewEdits = true;
    this.requestPass({ forceCalculation: true });
  }

  /** The message behind the #VALUE! that an ESO function put in this cell. */
  messageAt(sheetId: string, row: number, column: number): string | undefined {
    const anchor = this.spills.anchorOf(sheetId, row, column) ?? { row, column };
    return this.messages.get(keyOf(sheetId, anchor.row, anchor.column))?.get(keyOf(sheetId, row, column));
  }

  /** Calls `listener` after each pass of the engine. Returns the function that stops it. */
  onCalculated(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.calls.forget();
  }

  /** Univer has no event for "a formula was evaluated", so the two methods on that path are wrapped. */
  private watchCells(): void {
    const interpreter = this.injector.get(Interpreter);
    const runtime = this.injector.get(IFormulaRuntimeService);
    const execute = interpreter.execute.bind(interpreter);
    const store = runtime.setRuntimeData.bind(runtime);
    let formula: BaseAstNode | undefined;
    interpreter.execute = (nodeData) => {
      const value = execute(nodeData);
      formula = nodeData.node ?? undefined;
      return value;
    };
    runtime.setRuntimeData = (value) => {
      const { currentUnitId: unitId, currentSubUnitId: sheetId, currentRow: row, currentColumn: column } = runtime;
      const range = { startRow: row, endRow: row, startColumn: column, endColumn: column };
      const cell = { unitId, sheetId, range };
      const result = this.resultOf(cell, value, formula);
      store(result);
      this.spills.noteResult(cell, result);
    };
  }

  private resultOf(cell: IUnitRange, value: FunctionVariantType, formula?: BaseAstNode): FunctionVariantType {
    const { unitId, sheetId, range } = cell;
    const { startRow: row, startColumn: column } = range;
    const key = keyOf(sheetId, row, column);
    const calls = this.missed.splice(0);
    this.draws.endFormula();
    this.messages.delete(key);
    this.waiting.delete(key);

    if (this.spills.isCircular(cell)) return ErrorValueObject.create(ErrorType.CYCLE);
    // IFERROR or COUNT would turn the mark into a number, and so would a spill that shrank to one cell.
    if (calls.length > 0 || (this.waiting.size > 0 && formula && readsPending(formula))) {
      this.waiting.set(key, { cell, calls });
      const spill = this.injector.get(FormulaDataModel).getArrayFormulaRange()[unitId]?.[sheetId]?.[row]?.[column];
      return spill ? pendingValue(spill.endRow - row + 1, spill.endColumn - column + 1) : pendingValue();
    }
    if (value.isReferenceObject()) return value;
    forEachMessage(value as BaseValueObject, (message, down, across) => {
      const messages = this.messages.get(key) ?? new Map<string, string>();
      this.messages.set(key, messages.set(keyOf(sheetId, row + down, column + across), message));
    });
    return value;
  }

  private watchPasses(): void {
    this.commands.beforeCommandExecuted(({ id, params }) => {
      if (id === SetFormulaCalculationStartMutation.id) this.startPass(params as ISetFormulaCalculationStartMutation);
    });
    this.commands.onCommandExecuted(({ id, type, params }, options) => {
      if (type === CommandType.MUTATION && !options?.onlyLocal) this.hasNewEdits = true;
      if (id !== SetFormulaCalculationNotificationMutation.id) return;
      const state = (params as ISetFormulaCalculationNotificationMutation).functionsExecutedState;
      if (state === FormulaExecutedStateType.STOP_EXECUTION) {
        this.waiting = this.waitingBeforePass;
        this.requestPassSoon();
      } else if (state !== undefined) this.endPass();
    });
  }

  private startPass(pass: ISetFormulaCalculationStartMutation): void {
    this.passesStarted++;
    this.passStartedAt = performance.now();
    this.busy = this.passRunning = true;
    if (this.hasNewEdits) {
      this.draws.release();
      this.spills.noteEdit();
    }
    this.hasNewEdits = false;
    // Rows or columns moved, so the addresses kept here are out of date.
    if (Object.keys(pass.clearDependencyTreeCache ?? {}).length > 0) pass.forceCalculation = true;
    if (pass.forceCalculation) this.messages.clear();
    pass.dirtyRanges = [...pass.dirtyRanges, ...[...this.waiting.values()].map(({ cell }) => cell)];
    this.waitingBeforePass = this.waiting;
    this.waiting = new Map();
  }

  private endPass(): void {
    this.gatherMs = Math.max(GATHER_MS, performance.now() - this.passStartedAt);
    const wanted = new Set([...this.waiting.values()].flatMap(({ calls }) => calls));
    this.calls.runOnly(wanted);
    const dirtyRanges = this.spills.afterPass();
    if (dirtyRanges.length > 0) this.requestPass({ dirtyRanges });
    else if (this.waiting.size > 0 && this.calls.unanswered === 0) this.requestPassSoon();
    this.busy = this.waiting.size > 0 || dirtyRanges.length > 0;
    this.passRunning = dirtyRanges.length > 0;
    if (!this.busy) this.calls.release();
    for (const waiter of this.awaited) {
      if (waiter.afterPass === this.passesStarted || (waiter.forAnswers ? this.busy : this.passRunning)) continue;
      this.awaited.delete(waiter);
      waiter.resolve();
    }
    for (const listener of this.listeners) listener();
  }

  private afterNextPass(forAnswers: boolean): Promise<void> {
    return new Promise((resolve) => {
      this.awaited.add({ afterPass: this.passesStarted, forAnswers, resolve });
      this.requestPass();
    });
  }

  private requestPassSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.requestPass();
    }, this.gatherMs);
  }

  private requestPass(dirty: Partial<ISetFormulaCalculationStartMutation> = {}): void {
    void this.commands.executeCommand(SetTriggerFormulaCalculationStartMutation.id, dirty, { onlyLocal: true });
  }
}

function readsPending(node: BaseAstNode): boolean {
  const value = node.getValue();
  const cells = value?.isReferenceObject() ? (value as BaseReferenceObject).toArrayValueObject() : value;
  return (cells != null && holdsPending(cells as BaseValueObject)) || node.getChildren().some(readsPending);
}
