export interface QuadratureRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

const rules = new Map<number, QuadratureRule>();

/** Gauss-Legendre nodes and weights on [-1, 1], nodes ascending. */
export function gaussLegendre(points: number): QuadratureRule {
  const known = rules.get(points);
  if (known) return known;
  const rule = { nodes: new Float64Array(points), weights: new Float64Array(points) };
  for (let index = 0; index < points; index++) {
    let node = -Math.cos((Math.PI * (index + 0.75)) / (points + 0.5));
    for (let newtonStep = 0; newtonStep < 6; newtonStep++) {
      const { value, slope } = legendre(points, node);
      node -= value / slope;
    }
    rule.nodes[index] = node;
    rule.weights[index] = 2 / ((1 - node * node) * legendre(points, node).slope ** 2);
  }
  rules.set(points, rule);
  return rule;
}

/** The integral of a smooth `f` from `from` to `to`. */
export function integrate(f: (x: number) => number, from: number, to: number, points: number): number {
  const { nodes, weights } = gaussLegendre(points);
  const halfWidth = (to - from) / 2;
  let sum = 0;
  for (let index = 0; index < points; index++) sum += weights[index] * f(from + halfWidth * (1 + nodes[index]));
  return sum * halfWidth;
}

function legendre(degree: number, x: number): { value: number; slope: number } {
  let [previous, value] = [1, x];
  for (let k = 2; k <= degree; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  return { value, slope: (degree * (x * value - previous)) / (x * x - 1) };
}
