export { type BoundaryPoint, reloadBoundary } from "./exercise-policy";
export type { ReloadMethod, ReloadTerms } from "./terms";
export { reloadOption } from "./value";
