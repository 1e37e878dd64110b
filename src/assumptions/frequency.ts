import { fromSerial, type Serial } from "../dates/serial";
import { InputError } from "../errors";

export const FREQUENCIES = ["daily", "weekly", "monthly"] as const;
export type Frequency = (typeof FREQUENCIES)[number];

interface Spacing {
  readonly periodsPerYear: number;
  /** The least and the most that the median gap between such prices can be, in days. */
  readonly usualGapDays: readonly [number, number];
  /** Longer than any run of holidays explains. */
  readonly longGapDays: number;
  /** Dates in one period share this number. */
  periodOf(date: Serial): number;
}

const A_MONDAY = 2;

export const SPACING: Readonly<Record<Frequency, Spacing>> = {
  daily: { periodsPerYear: 252, usualGapDays: [1, 4], longGapDays: 11, periodOf: (date) => date },
  weekly: {
    periodsPerYear: 52,
    usualGapDays: [6, 8],
    longGapDays: 18,
    periodOf: (date) => Math.floor((date - A_MONDAY) / 7),
  },
  monthly: {
    periodsPerYear: 12,
    usualGapDays: [27, 34],
    longGapDays: 45,
    periodOf(date) {
      const { year, month } = fromSerial(date);
      return year * 12 + month;
    },
  },
};

/** How far apart these ascending dates usually are, and the frequency that makes them, if any. */
export function spacingOf(dates: readonly Serial[]): { gapDays: number; frequency?: Frequency } {
  const gaps = dates.slice(1).map((date, index) => date - dates[index]);
  const gapDays = gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1];
  const frequency = FREQUENCIES.find((name) => {
    const [least, most] = SPACING[name].usualGapDays;
    return gapDays >= least && gapDays <= most;
  });
  return { gapDays, frequency };
}

/** Returns cannot be measured more often than there are prices. */
export function checkFrequency(wanted: Frequency, gapDays: number): void {
  if (gapDays <= SPACING[wanted].usualGapDays[1]) return;
  throw new InputError(
    `the setting frequency is ${wanted}, but the prices are usually ${gapDays} days apart. Leave the setting out.`,
  );
}
