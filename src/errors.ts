/** A refusal meant for the user: the message names the input, its value, the rule and the likely fix. */
export class InputError extends Error {
  override name = "InputError";
}

/** A number as a message shows it: no float noise, no needless digits. */
export function showNumber(value: number): string {
  return String(Number(value.toPrecision(8)));
}

/** A decimal as a message shows it: 0.4 is "40%". */
export function showPercent(value: number): string {
  return `${showNumber(value * 100)}%`;
}
