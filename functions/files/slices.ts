/** Long work that stops at each `yield`, so that its caller can let a page breathe. */
export type Sliced<Result> = Generator<void, Result>;

/** Excel gives up on an add-in that does not answer for five seconds. */
const SLICE_MS = 50;

export function atOnce<Result>(work: Sliced<Result>): Result {
  let step = work.next();
  while (!step.done) step = work.next();
  return step.value;
}

/** Aborting rejects with the signal's reason. */
export async function inSlices<Result>(work: Sliced<Result>, signal?: AbortSignal): Promise<Result> {
  let sliceEnd = performance.now() + SLICE_MS;
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < sliceEnd) continue;
    await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    sliceEnd = performance.now() + SLICE_MS;
  }
}
