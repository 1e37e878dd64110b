import { LRUCache } from "lru-cache";
import type { Progress } from "../../src/workings";
import type { Argument, Result, ResultCell } from "../core/cells";
import type { DateSystem } from "../core/settings";
import { VERSION } from "../version";
import { type WorkerLike, WorkerPool } from "./pool";
import type { Task } from "./protocol";

const MAX_CACHED_CALLS = 50_000;
const MAX_CACHED_BYTES = 64 * 2 ** 20;
const BYTES_PER_CELL = 32;
const MAX_WORKERS = 8;

export interface CallOptions {
  /** Aborting rejects the call with the signal's reason, and stops the work if nobody else waits for it. */
  readonly signal?: AbortSignal;
  readonly onProgress?: Progress;
  /** That of the workbook which the arguments come from. */
  readonly dateSystem?: DateSystem;
}

export interface CalculatorStatus {
  readonly pendingCalls: number;
  readonly cachedResults: number;
  readonly workers: number;
}

/** Evaluates worksheet functions off the page's thread. Results are shared between callers: do not change them. */
export interface Calculator {
  call(name: string, args: readonly Argument[], options?: CallOptions): Promise<Result>;
  status(): CalculatorStatus;
}

/** A calculation under way, shared by all callers that ask the same thing. */
interface Flight {
  readonly result: Promise<Result>;
  readonly controller: AbortController;
  readonly callers: Set<CallOptions>;
}

/** A calculator on the built `worker.js` in the folder `siteUrl`, with a worker for each core. */
export function createSiteCalculator(siteUrl: string): Calculator {
  const workerUrl = new URL(`worker.js?v=${VERSION}`, siteUrl);
  return createCalculator(() => new Worker(workerUrl), Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 2));
}

export function createCalculator(startWorker: () => WorkerLike, workerCount: number): Calculator {
  const pool = new WorkerPool(startWorker, workerCount);
  const flights = new Map<string, Flight>();
  const cache = new LRUCache<string, Result>({
    max: MAX_CACHED_CALLS,
    maxSize: MAX_CACHED_BYTES,
    sizeCalculation: (result, key) =>
      2 * key.length + BYTES_PER_CELL * (Array.isArray(result) ? result.length * (result[0].length + 1) : 1),
  });

  function launch(key: string, task: Task): Flight {
    const controller = new AbortController();
    const callers = new Set<CallOptions>();
    const progress: Progress = (fraction) => callers.forEach((caller) => caller.onProgress?.(fraction));
    const result = calculate(pool, task, controller.signal, progress)
      .then((value) => (cache.set(key, value), value))
      .finally(() => flights.get(key) === flight && flights.delete(key));
    const flight: Flight = { result, controller, callers };
    flights.set(key, flight);
    return flight;
  }

  async function call(name: string, args: readonly Argument[], options: CallOptions = {}): Promise<Result> {
    const { signal, dateSystem = "1900" } = options;
    if (signal?.aborted) throw signal.reason;
    // JSON writes NaN and Infinity as null, which would let them share a blank's result.
    const json = JSON.stringify(args);
    const key = name + dateSystem + (json.includes("null") ? JSON.stringify(args, markNonFinite) : json);
    const known = cache.get(key);
    if (known !== undefined) return known;

    const flight = flights.get(key) ?? launch(key, { name, args, dateSystem });
    const caller = { ...options };
    flight.callers.add(caller);
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        reject(signal?.reason);
        flight.callers.delete(caller);
        if (flight.callers.size > 0) return;
        if (flights.get(key) === flight) flights.delete(key);
        flight.controller.abort();
        pool.stopCancelled();
      };
      signal?.addEventListener("abort", leave, { once: true });
      void flight.result.then(resolve, reject).finally(() => signal?.removeEventListener("abort", leave));
    });
  }

  return { call, status: () => ({ pendingCalls: flights.size, cachedResults: cache.size, workers: pool.workerCount }) };
}

function markNonFinite(_key: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : value;
}

/** Runs one call. A broadcast that outlasts its first time slice is shared between the workers. */
function calculate(pool: WorkerPool, task: Task, signal: AbortSignal, progress: Progress): Promise<Result> {
  return new Promise((resolve, reject) => {
    const table: ResultCell[][] = [];
    let rowsDone = 0;
    const submit = (rows?: Task["rows"]): void =>
      pool.submit({
        task: { ...task, rows },
        signal,
        progress,
        settle(outcome) {
          if ("failure" in outcome) return reject(new Error(outcome.failure));
          if ("result" in outcome) return resolve(outcome.result);
          const [from, to] = rows ?? [0, outcome.rowCount];
          table.length = outcome.rowCount;
          outcome.rows.forEach((row, index) => (table[from + index] = row));
          rowsDone += outcome.rows.length;
          if (rowsDone === outcome.rowCount) return resolve(table);
          progress(rowsDone / outcome.rowCount);
          const next = from + outcome.rows.length;
          const share = Math.ceil((to - next) / (rows ? 1 : pool.size));
          for (let start = next; start < to; start += share) submit([start, Math.min(to, start + share)]);
        },
      });
    submit();
  });
}
