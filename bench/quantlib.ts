import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fastestOf } from "./fastest";

const DRIVER = "dist/.cache/quantlib";

export type QuantLibJob = "formula" | "tree" | "simulation";

/** Builds the driver and gives a way to time its jobs, or nothing where QuantLib or g++ is missing. */
export function quantLibTimer(): ((job: QuantLibJob) => { milliseconds: number }) | undefined {
  mkdirSync("dist/.cache", { recursive: true });
  const build = spawnSync("g++", ["-O3", "-std=c++17", "-w", "bench/quantlib.cpp", "-o", DRIVER, "-lQuantLib"]);
  if (build.status !== 0) return undefined;
  return fastestOf((job) => ({ milliseconds: Number(execFileSync(DRIVER, [job], { encoding: "utf8" })) }));
}
