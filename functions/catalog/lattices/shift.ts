import { type CurvePoint, rateCurve } from "../../../src/market/curve";
import { formatCurve } from "../../core/curve-text";
import { declare } from "../../core/declaration";
import { number, numberOrCurve } from "../../core/kinds";
import { optional } from "../../core/parameter";

const ANY_LEVEL = { unit: "percent", min: -3, max: 3 } as const;

export const SHIFT = declare({
  name: "SHIFT",
  category: "Assumptions",
  summary: "A rate, yield or volatility curve with every point moved by the same amount.",
  purpose:
    "Shifts a curve in parallel, for a sensitivity. Given a number it returns a number, so one formula serves a " +
    "cell that may hold either.",
  guide: "models/curves.md",
  parameters: {
    curve: numberOrCurve(
      number({ label: "Curve", description: "Curve text, or one number.", ...ANY_LEVEL }),
      rateCurve,
    ),
    shift: number({ label: "Shift", description: "Added to every point, like 1% or -0.5%.", ...ANY_LEVEL }),
    floor: optional(
      number({ label: "Floor", description: "No point ends below this.", ...ANY_LEVEL }),
      -Infinity,
      "none",
    ),
  },
  settings: {},
  outputs: {
    value: {
      description: "The shifted curve as text, or the shifted number.",
      figure({ curve, shift, floor }) {
        const moved = (level: number): number => Math.max(level + shift, floor);
        if (typeof curve === "number") return moved(curve);
        return formatCurve(curve.points.map(({ years, value }): CurvePoint => ({ years, value: moved(value) })));
      },
    },
  },
  examples: [
    {
      description: "A yield curve one point lower, but not below 0.",
      args: ["1y 0.5%; 5y 3%", -0.01, 0],
      result: "1y 0%; 5y 2%",
      tolerance: 0,
      source: "arithmetic",
    },
  ],
});
