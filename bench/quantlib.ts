import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";

const DRIVER = "dist/.cache/quantlib";

export type QuantLibJob = "formula" | "tree" | "simulation";

/** Builds the driver and gives a way to time its jobs, or nothing where QuantLib or g++ is missing. */
export function quantLibTimer(): ((job: QuantLibJob) => number) | undefined {
  mkdirSync("dist/.cache", { recursive: true });
  const build = spawnSync("g++", ["-O3", "-std=c++17", "-w", "bench/quantlib.cpp", "-o", DRIVER, "-lQuantLib"]);
  if (build.status !== 0) return undefined;
  const milliseconds = new Map<QuantLibJob, number>();
  return (job) => {
    if (!milliseconds.has(job)) milliseconds.set(job, Number(execFileSync(DRIVER, [job], { encoding: "utf8" })));
    return milliseconds.get(job)!;
  };
}
