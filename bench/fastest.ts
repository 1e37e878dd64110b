const ROUNDS = 3;
/** A job this long already averages over the machine's noise. */
const LONG_JOB_MS = 100;

/** Remembers the quickest of a few timings of each job. Other work on the machine can only add time. */
export function fastestOf<Job, Timing extends { readonly milliseconds: number }>(
  timeOnce: (job: Job) => Timing,
): (job: Job) => Timing {
  const known = new Map<Job, Timing>();
  return (job) => {
    if (!known.has(job)) {
      const timings = [timeOnce(job)];
      while (timings.length < ROUNDS && timings[0].milliseconds < LONG_JOB_MS) timings.push(timeOnce(job));
      known.set(job, timings.sort((a, b) => a.milliseconds - b.milliseconds)[0]);
    }
    return known.get(job)!;
  };
}
