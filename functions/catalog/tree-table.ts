import type { TreeNode } from "../../src/valuation/lattice/tree-nodes";
import type { ResultCell } from "../core/cells";

/** The layout of `output=tree`. */
export function nodeTable(nodes: readonly TreeNode[]): ResultCell[][] {
  return [
    ["Step", "Years", "Up moves", "Share price", "Hold value", "Exercise value", "Option value", "Decision"],
    ...nodes.map((node) => [
      node.step,
      node.years,
      node.upMoves,
      node.price,
      node.holdValue,
      node.exerciseValue,
      node.value,
      node.decision,
    ]),
  ];
}
