import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { browserFigures } from "./browser";
import { fastestOf } from "./fastest";
import type { Measurement } from "./measure";
import { type QuantLibJob, quantLibTimer } from "./quantlib";

/** Our job, QuantLib's, option-pricing's, and how many times faster than QuantLib we mean to be. */
const RACES: [title: string, ours: string, quantLib: QuantLibJob, npm: string | undefined, target: number][] = [
  ["BS, a column of 100,000", "column", "formula", "npmColumn", 1 / 3],
  ["LATTICE, 1,000 steps, optimal exercise", "tree", "tree", "npmTree", 10],
  ["LATTICE converged, vesting 3, exit 5%, multiple 2.2", "convergedMultiple", "tree", undefined, 5],
  ["LATTICE converged, vesting 3, exit 5%, optimal", "convergedOptimal", "tree", undefined, 5],
  ["MONTECARLO, 30,000 paths of 400 steps, multiple 3", "paths", "simulation", "npmPaths", 40],
  ["MONTECARLO, default error, vesting 3, exit 5%, multiple 3", "defaultError", "simulation", undefined, 20],
];

/** A job at its usual size and at ten times that. */
const SCALING: [title: string, usual: string, tenfold: string][] = [
  ["RELOAD, unlimited: 3,650 and 36,500 steps", "reload", "reload10"],
  ["ACTUARIAL converged: 1 and 10 grants", "actuarial", "actuarialColumn"],
  ["ACTUARIAL: 1,000 and 10,000 steps", "actuarialTree", "actuarialTree10"],
  ["TRANCHES: 50 and 500", "tranches", "tranches10"],
  ["TSR, one correlation: 500 and 5,000 peers", "tsr", "tsr10"],
  ["TSR, full matrix: 50 and 500 peers", "tsrMatrix", "tsrMatrix10"],
  ["EXPENSE, straight-line: 10,000 and 100,000 grants", "ledger", "ledger10"],
  ["EXPENSE, accelerated: 10,000 and 100,000 grants", "accelerated", "accelerated10"],
  ["EXPENSE, by department: 100,000 and 1,000,000 grants", "summary", "summary10"],
];

const measure = fastestOf((job: string): Measurement => {
  const child = spawnSync(process.execPath, ["--import", "tsx", "bench/measure.ts", job], { encoding: "utf8" });
  if (child.status !== 0) throw new Error(`The job ${job} failed:\n${child.stderr}`);
  return JSON.parse(child.stdout);
});

const digits = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
const time = (milliseconds: number): string => `${digits(milliseconds)} ms`;
const printRow = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

function printHeader(...cells: string[]): void {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => "---"));
}

function race(): void {
  const quantLib = quantLibTimer();
  if (!quantLib) console.log("QuantLib is skipped: its driver needs g++ and Debian's libquantlib0-dev.");
  printHeader("Job", "ESO", "QuantLib", "Times faster", "Target", "option-pricing");
  for (const [title, ours, quantLibJob, npm, target] of RACES) {
    const { milliseconds } = measure(ours);
    const rival = quantLib?.(quantLibJob).milliseconds;
    const comparison = rival
      ? [
          time(rival),
          digits(rival / milliseconds),
          `${digits(target)}, ${rival / milliseconds >= target ? "met" : "missed"}`,
        ]
      : ["skipped", "", digits(target)];
    printRow(title, time(milliseconds), ...comparison, npm ? time(measure(npm).milliseconds) : "");
  }
}

function scale(): void {
  printHeader("Job", "Usual size", "Peak memory", "Ten times", "Peak memory", "Growth in time");
  for (const [title, ...jobs] of SCALING) {
    const [usual, tenfold] = jobs.map(measure);
    const cells = [usual, tenfold].flatMap(({ milliseconds, peakMegabytes }) => [
      time(milliseconds),
      `${Math.round(peakMegabytes)} MB`,
    ]);
    printRow(title, ...cells, digits(tenfold.milliseconds / usual.milliseconds));
  }
}

async function browser(): Promise<void> {
  printHeader("In Chromium, under office.js", "Result");
  for (const [title, value, unit] of await browserFigures()) printRow(title, `${digits(value)} ${unit}`);
}

const PARTS = { race, scale, browser };
const wanted = process.argv.slice(2);
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const [name, part] of Object.entries(PARTS)) if (wanted.length === 0 || wanted.includes(name)) await part();
