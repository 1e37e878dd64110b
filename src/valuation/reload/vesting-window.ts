import type { Sweep } from "./sweep";
import type { Tree } from "./tree";

/** The present value of 1.00 paid at each node of a later step, seen from a grant that must wait until then. */
export class VestingWindow {
  private from = 0;
  private to = 0;
  /** By number of up-moves. */
  private readonly statePrices: Float64Array;

  constructor(private readonly tree: Tree) {
    this.statePrices = new Float64Array(tree.steps + 1);
    this.statePrices[0] = 1;
  }

  /** The value, at level 0 of `grantStep`, of receiving the sweep's present row. */
  valueOf(sweep: Sweep, grantStep: number): number {
    this.moveTo(grantStep, sweep.step);
    const length = sweep.step - grantStep;
    const [low, high] = sweep.keptLevels();
    const mostUps = Math.min(length, (high + length) >> 1);
    let value = 0;
    for (let ups = Math.max(0, (low + length + 1) >> 1); ups <= mostUps; ups++) {
      value += this.statePrices[ups] * sweep.valueAt(2 * ups - length);
    }
    return value;
  }

  /** Grants come latest first, so the last window is usually reused or lengthened rather than rebuilt. */
  private moveTo(from: number, to: number): void {
    if (this.tree.uniform) [this.from, this.to] = [to - (this.to - this.from), to];
    if (this.to !== to || this.from < from) {
      [this.from, this.to] = [to, to];
      this.statePrices[0] = 1;
    }
    while (this.from > from) this.addStep(--this.from);
  }

  private addStep(step: number): void {
    const { statePrices, tree } = this;
    const up = tree.discount[step] * tree.upProbability[step];
    const down = tree.discount[step] - up;
    const length = this.to - step;
    statePrices[length] = 0;
    for (let ups = length; ups > 0; ups--) statePrices[ups] = up * statePrices[ups - 1] + down * statePrices[ups];
    statePrices[0] *= down;
  }
}
