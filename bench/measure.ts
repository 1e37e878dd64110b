// Times one job in a process of its own, so that its peak memory is its own. Prints a `Measurement` as JSON.
import { JOBS } from "./jobs";

export interface Measurement {
  readonly milliseconds: number;
  readonly peakMegabytes: number;
}

const WARM_UP_MS = 500;
const MEASURE_MS = 1500;
/** A run longer than this is not repeated; warm-up is a small part of it. */
const LONG_RUN_MS = 5000;

const prepare = await JOBS[process.argv[2]]();
let variation = 0;

async function timesOver(budgetMs: number, leastRuns: number): Promise<number[]> {
  const times: number[] = [];
  for (let spent = 0; spent < budgetMs || (times.length < leastRuns && spent < LONG_RUN_MS); spent += times.at(-1)!) {
    const run = prepare(variation++);
    const start = performance.now();
    const result = await run();
    times.push(performance.now() - start);
    const failed = Array.isArray(result) && result.at(-1).find((cell: unknown) => cell instanceof Error);
    if (failed) throw failed;
  }
  return times.sort((a, b) => a - b);
}

const warmUp = await timesOver(WARM_UP_MS, 1);
const peakMegabytes = process.resourceUsage().maxRSS / 1024;
const times = warmUp[0] > LONG_RUN_MS ? warmUp : await timesOver(MEASURE_MS, 3);
console.log(JSON.stringify({ milliseconds: times[times.length >> 1], peakMegabytes } satisfies Measurement));
