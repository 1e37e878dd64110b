import { afterEach, expect, test, vi } from "vitest";
import { FUNCTIONS } from "../../../functions/catalog";
import { createCalculator } from "../../../functions/runtime/calculator";
import { runBatch } from "../../../functions/runtime/run-batch";
import { call } from "../../support/eso";

const args = (price) => [price, 58, 3, 0.4, 0.02];
const answer = (worker, tasks) => worker.send({ outcomes: runBatch(FUNCTIONS, tasks, () => undefined) });

/** A calculator on stand-in workers. `onTasks` plays the worker, and is told which one it is. */
function calculatorWith(onTasks, { size = 2, onStart = (worker) => worker.send({ ready: true }) } = {}) {
  const workers = [];
  const calculator = createCalculator(() => {
    const worker = {
      index: workers.length,
      tasks: [],
      terminate: vi.fn(),
      send: (data) => worker.onmessage({ data }),
      postMessage: (tasks) => (worker.tasks.push(...tasks), queueMicrotask(() => onTasks(worker, tasks))),
    };
    workers.push(worker);
    queueMicrotask(() => onStart(worker));
    return worker;
  }, size);
  return { calculator, workers };
}

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test("many calls each get their own result or message", async () => {
  const { calculator } = calculatorWith(answer);
  const prices = Array.from({ length: 1000 }, (_, index) => index + 1);
  const results = await Promise.all(prices.map((price) => calculator.call("BS", args(price))));
  expect(results).toEqual(prices.map((price) => call("BS", ...args(price))));
  await expect(calculator.call("BS", args(-1))).rejects.toThrow(/price is -1/);
  expect(calculator.status()).toEqual({ pendingCalls: 0, cachedResults: 1000, workers: 2 });
});

test("equal calls are computed once, but NaN does not share a blank's result", async () => {
  const { calculator, workers } = calculatorWith(answer, { size: 1 });
  await Promise.all([calculator.call("BS", [...args(58), null]), calculator.call("BS", [...args(58), null])]);
  await calculator.call("BS", [...args(58), null]);
  expect(workers[0].tasks).toHaveLength(1);
  await expect(calculator.call("BS", [...args(58), NaN])).rejects.toThrow(/dividendYield/);
});

test.each([1, 2, 5])("a range shared between %i workers gives the same spill", async (size) => {
  let clock = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (clock += 5));
  const { calculator, workers } = calculatorWith(answer, { size });
  const column = Array.from({ length: 300 }, (_, index) => [index]);
  const progress = [];
  const result = await calculator.call("BS", args(column), { onProgress: (done) => progress.push(done) });
  expect(result).toEqual(call("BS", ...args(column)));
  expect(workers.filter(({ tasks }) => tasks.length > 0)).toHaveLength(size);
  expect(progress.length).toBeGreaterThan(10);
  expect(progress).toEqual(progress.toSorted());
});

test("cancelling ends the busy worker, and the calls behind it still settle", async () => {
  vi.useFakeTimers();
  const { calculator, workers } = calculatorWith((worker, tasks) => worker.index > 0 && answer(worker, tasks), {
    size: 1,
  });
  const controller = new AbortController();
  const cancelled = calculator.call("BS", args(1), { signal: controller.signal }).catch((error) => error.name);
  const others = [2, 3, 4].map((price) => calculator.call("BS", args(price)));
  await vi.advanceTimersByTimeAsync(0);
  controller.abort();
  await vi.advanceTimersByTimeAsync(1000);
  expect(await cancelled).toBe("AbortError");
  expect(await Promise.all(others)).toEqual([2, 3, 4].map((price) => call("BS", ...args(price))));
  expect(workers[0].terminate).toHaveBeenCalled();
  expect(workers[1].tasks.map((task) => task.args[0]).sort()).toEqual([2, 3, 4]);
});

test("one caller's cancellation leaves another's equal call alone", async () => {
  const { calculator } = calculatorWith(answer);
  const controller = new AbortController();
  const cancelled = calculator.call("BS", args(58), { signal: controller.signal });
  const kept = calculator.call("BS", args(58));
  controller.abort();
  await expect(cancelled).rejects.toThrow(/abort/i);
  expect(await kept).toBe(call("BS", ...args(58)));
});

test.each([
  ["cannot be created", () => createCalculator(() => JSON.parse(""), 2)],
  ["fail to load", () => calculatorWith(answer, { onStart: (worker) => worker.onerror() }).calculator],
  [
    "die once",
    () => calculatorWith((worker, tasks) => (worker.index === 0 ? worker.onerror() : answer(worker, tasks))).calculator,
  ],
  ["always die", () => calculatorWith((worker) => worker.onerror()).calculator],
])("calls settle when workers %s", async (_, create) => {
  expect(await create().call("BS", args(58))).toBe(call("BS", ...args(58)));
});

test("calls settle when workers never say that they are ready", async () => {
  vi.useFakeTimers();
  const result = calculatorWith(answer, { onStart: () => undefined }).calculator.call("BS", args(58));
  await vi.advanceTimersByTimeAsync(60_000);
  expect(await result).toBe(call("BS", ...args(58)));
});
