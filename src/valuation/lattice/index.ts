export { actuarialOption } from "./actuarial";
export { latticeOption, type LatticeOptions } from "./lattice";
export { type RefinedBehavior, refinedOption, type RefinedOptions, type RefinedTerms } from "./refined";
export type { ActuarialTerms, ExerciseTable } from "./rule";
