/** A natural cubic spline through points with ascending `xs`, flat beyond its ends. */
export function naturalSpline(xs: readonly number[], ys: readonly number[]): (x: number) => number {
  const last = xs.length - 1;
  const curvature = secondDerivatives(xs, ys);
  return (x) => {
    if (x <= xs[0]) return ys[0];
    if (x >= xs[last]) return ys[last];
    let right = 1;
    while (xs[right] < x) right++;
    const left = right - 1;
    const width = xs[right] - xs[left];
    const b = (x - xs[left]) / width;
    const a = 1 - b;
    const bend = (a * a * a - a) * curvature[left] + (b * b * b - b) * curvature[right];
    return ys[left] + b * (ys[right] - ys[left]) + (bend * width * width) / 6;
  };
}

/** Solves the spline's tridiagonal system, with no curvature at either end. */
function secondDerivatives(xs: readonly number[], ys: readonly number[]): Float64Array {
  const result = new Float64Array(xs.length);
  const upper = new Float64Array(xs.length);
  for (let i = 1; i < xs.length - 1; i++) {
    const before = xs[i] - xs[i - 1];
    const after = xs[i + 1] - xs[i];
    const pivot = 2 * (before + after) - before * upper[i - 1];
    const slopeChange = (ys[i + 1] - ys[i]) / after - (ys[i] - ys[i - 1]) / before;
    upper[i] = after / pivot;
    result[i] = (6 * slopeChange - before * result[i - 1]) / pivot;
  }
  for (let i = xs.length - 2; i > 0; i--) result[i] -= upper[i] * result[i + 1];
  return result;
}
