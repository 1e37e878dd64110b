import { number } from "../../core/kinds";
import { optional } from "../../core/parameter";

export const steps = optional(
  number({
    label: "Steps",
    description: "Uses the textbook binomial tree with this many steps, in place of the converged value.",
    unit: "count",
    min: 1,
    max: 100_000,
    whole: true,
  }),
  undefined,
  "converged",
);
