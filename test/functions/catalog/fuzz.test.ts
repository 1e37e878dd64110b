import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { CATALOG } from "../../../functions/catalog";

// Calls run in a thread with a capped heap, which is ended if one hangs. The time cap is a guard, not a speed test.
const HEAP_MEGABYTES = 1024;
const HANG_MS = 60_000;
const RUNS = Number(process.env.ESO_FUZZ_RUNS ?? 150);

const THREAD = `
  import { parentPort } from "node:worker_threads";
  import { ESO } from "./functions/library";
  parentPort.on("message", ([name, args]) =>
    ESO[name](...args).then((result) => parentPort.postMessage(result), (error) => parentPort.postMessage(error)));`;
const bundle = buildSync({
  stdin: { contents: THREAD, resolveDir: "." },
  bundle: true,
  platform: "node",
  write: false,
});
const thread = new Worker(bundle.outputFiles[0].text, {
  eval: true,
  resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
});
afterAll(() => thread.terminate());

function callInThread(name, args) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("the call hangs")), HANG_MS);
    thread.removeAllListeners().once("error", reject);
    thread.once("message", (answer) => (clearTimeout(timer), resolve(answer)));
    thread.postMessage([name, args]);
  });
}

const edge = fc.constantFrom(
  0,
  1,
  -1,
  0.5,
  2,
  3,
  10,
  50,
  0.999,
  0.49,
  -0.2,
  1e-4,
  1e-9,
  1e-300,
  5e-324,
  1e6,
  1e12,
  1e308,
  46000,
  2958465,
);
const cell = fc.oneof(
  { weight: 6, arbitrary: edge },
  fc.double(),
  fc.string({ maxLength: 12 }),
  fc.constantFrom(
    null,
    "",
    true,
    "#N/A",
    "=1+1",
    "40%",
    "1,250",
    "2025-02-30",
    "03/04/2025",
    "__proto__",
    "Total",
    "unlimited",
  ),
  fc.constantFrom("1y 1%; 2y 90%", "1d 300%; 50y 3%", "1d -20%; 2d 40%; 50y 1%", "50y monthly", "immediate"),
);
const grid = fc
  .integer({ min: 1, max: 3 })
  .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { maxLength: 3 }));

/** A working example with a few things changed reaches far deeper than arguments that are all noise. */
function mutatedCalls({ examples, argumentNames, settings }) {
  const position = argumentNames.indexOf("settings");
  const setting = fc.constantFrom(...Object.entries(settings)).chain(([name, { choices }]) =>
    // Counts at their limit are slow by design, and their refusal above it is tested with each function.
    (choices
      ? fc.constantFrom(...choices)
      : cell.filter((value) => !/paths|steps/.test(name) || (value !== 1e6 && value !== 46000 && value !== 2958465))
    ).map((value) => [name, value]),
  );
  const change = fc.record({
    argument: fc.nat(argumentNames.length - 1),
    spot: fc.option(fc.nat()),
    value: fc.oneof({ weight: 8, arbitrary: cell }, grid),
  });
  return fc
    .tuple(
      fc.constantFrom(...examples),
      fc.array(change, { maxLength: 3 }),
      fc.uniqueArray(setting, { maxLength: 3, selector: ([name]) => name }),
      fc.constantFrom(...settings.output.choices),
    )
    .map(([example, changes, pairs, output]) => {
      const args = structuredClone([...example.args]);
      const given = String(args[position] ?? "")
        .split(";")
        .filter(Boolean)
        .map((pair) => pair.split("=").map((part) => part.trim()));
      args[position] = [...new Map([...given, ["output", output], ["zeros", "allow"], ...pairs])];
      for (const { argument, spot, value } of changes) {
        const table = args[argument];
        if (table?.[0]?.length > 0 && Array.isArray(table) && spot !== null && !Array.isArray(value)) {
          table[spot % table.length][Math.floor(spot / 1000) % table[0].length] = value;
        } else args[argument] = value;
      }
      return args;
    });
}

test.each(CATALOG)("$name answers any cells with finite values or a clear message", async (declaration) => {
  const property = fc.asyncProperty(mutatedCalls(declaration), async (args) => {
    const answer = await callInThread(declaration.name, args);
    if (Array.isArray(answer)) expect(new Set(answer.map((row) => row.length)).size, "a spill is a rectangle").toBe(1);
    const isSound = (shown) => {
      if (shown instanceof Error)
        return (
          !/internal error|undefined|NaN|Infinity|\[object/.test(shown.message) || /NaN|Infinity/.test(String(args))
        );
      return typeof shown === "string"
        ? !/\bNaN\b|undefined|Infinity/.test(shown)
        : typeof shown === "boolean" || Number.isFinite(shown);
    };
    expect([answer].flat(2).filter((shown) => !isSound(shown))).toEqual([]);
  });
  await fc.assert(property, { numRuns: RUNS, endOnFailure: true });
});
