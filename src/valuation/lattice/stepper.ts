import { columns, type Grid } from "./grid";

/**
 * A time step is two implicit stages of this share of it, with one matrix: Alexander's (1977) L-stable method of
 * second order. Unlike Crank-Nicolson it damps the kinks that each change of rule leaves.
 */
export const STAGE = 1 - Math.SQRT1_2;
const SECOND_STAGE_REACH = (1 - STAGE) / STAGE;

/** The pricing equation over one step, as yearly rates at each node. Nodes from `top` up are held as they are. */
export interface Equation {
  top: number;
  readonly down: Float64Array;
  readonly up: Float64Array;
  /** The sum of the rates of moving, leaving and discounting. */
  readonly decay: Float64Array;
  readonly income: Float64Array;
}

/** Solves an equation backward in time, a stage at a time. */
export class Stepper {
  readonly equation: Equation;
  /** The solution at the end of the last whole step. */
  readonly values: Float64Array;
  /** The solution after the first stage. */
  readonly halfway: Float64Array;
  /** After elimination, the solution at a node is `offset + carry ×` the solution at the node above. */
  readonly offset: Float64Array;
  readonly carry: Float64Array;
  private readonly inversePivot: Float64Array;

  constructor({ size }: Grid) {
    const [down, up, decay, income, values, halfway, offset, carry, inversePivot] = columns(9, size);
    this.equation = { top: size - 1, down, up, decay, income };
    this.values = values;
    this.halfway = halfway;
    this.offset = offset;
    this.carry = carry;
    this.inversePivot = inversePivot;
  }

  eliminateFirstStage(stageYears: number): void {
    const { values, offset, carry, inversePivot } = this;
    const { top, down, up, decay, income } = this.equation;
    let lastCarry = 0;
    let lastOffset = 0;
    for (let node = 0; node < top; node++) {
      const below = stageYears * down[node];
      const inverse = 1 / (1 + stageYears * decay[node] - below * lastCarry);
      inversePivot[node] = inverse;
      carry[node] = lastCarry = stageYears * up[node] * inverse;
      offset[node] = lastOffset = (values[node] + stageYears * income[node] + below * lastOffset) * inverse;
    }
    this.halfway[top] = values[top];
  }

  eliminateSecondStage(stageYears: number): void {
    const { values, halfway, offset, inversePivot } = this;
    const { top, down, income } = this.equation;
    let lastOffset = 0;
    for (let node = 0; node < top; node++) {
      const known = values[node] + SECOND_STAGE_REACH * (halfway[node] - values[node]) + stageYears * income[node];
      const inverse = inversePivot[node];
      offset[node] = lastOffset = known * inverse + stageYears * down[node] * inverse * lastOffset;
    }
  }

  /** Finishes a stage. Applying `floor` on the way down solves for optimal exercise (Brennan and Schwartz 1977). */
  substitute(into: Float64Array, floor?: Float64Array): void {
    const { offset, carry } = this;
    const { top } = this.equation;
    let above = into[top];
    for (let node = top - 1; node >= 0; node--) {
      above = offset[node] + carry[node] * above;
      if (floor !== undefined && above < floor[node]) above = floor[node];
      into[node] = above;
    }
  }
}
