import { describe, expect, test } from "vitest";
import { byLabel, call } from "../../../support/eso";
import { normals, plainMean } from "./references";

const SCALE = [
  ["Percentile", "Payout"],
  [0.25, 0.5],
  [0.5, 1],
  [0.75, 2],
];
const COMPANIES = [
  ["Name", "Volatility", "TSR to date"],
  ["A", 0.5, 0.05],
  ["B", 0.3, -0.1],
  ["C", 0.7, 0.2],
  ["D", 0.2, 0],
];
/** Each company's loadings on two factors; the rest of its variance is its own. */
const LOADINGS = [
  [0.7, 0.3],
  [0.6, -0.5],
  [0.4, 0.8],
  [0.8, 0],
];
const MATRIX = LOADINGS.map((a, i) => LOADINGS.map((b, j) => (i === j ? 1 : a[0] * b[0] + a[1] * b[1])));

function tsr({ companies = COMPANIES, correlation = MATRIX, scale = SCALE, term = 1 } = {}, settings = "") {
  return call("TSR", 80, term, 0.04, 0.03, companies, correlation, scale, settings);
}
const details = (award, settings = "") => byLabel(tsr(award, `${settings}; output=details`));
const group = (size, volatility) => [
  ["Name", "Volatility"],
  ...Array.from({ length: size }, (_, i) => [`Firm ${i}`, volatility]),
];
const square = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? 1 : entry(i, j))));

/** Risk-neutral paths over one year, with each close of the averaging window drawn. */
function plainPayouts({ days = 1, negativeCap = Infinity, valueCap = Infinity, dividendYield = 0.03 }) {
  const normal = normals(11);
  const rows = COMPANIES.slice(1);
  const own = LOADINGS.map(([a, b]) => Math.sqrt(1 - a * a - b * b));
  return () => {
    const levels = [1, 1, 1, 1];
    const averages = [0, 0, 0, 0];
    for (let day = 0; day < days; day++) {
      const dt = day === 0 ? 1 - (days - 1) / 252 : 1 / 252;
      const [first, second] = [normal(), normal()];
      rows.forEach(([, volatility, toDate], i) => {
        const shock = LOADINGS[i][0] * first + LOADINGS[i][1] * second + own[i] * normal();
        levels[i] *= Math.exp((0.04 - volatility ** 2 / 2) * dt + volatility * Math.sqrt(dt) * shock);
        averages[i] += (levels[i] * (1 + toDate)) / days;
      });
    }
    const earned = [0, 2 / 3, 5 / 3, 2][averages.filter((average) => average < averages[0]).length];
    const share = 80 * levels[0] * Math.exp(-dividendYield);
    const payout = Math.min(earned, averages[0] < 1 ? negativeCap : Infinity, (valueCap * 80) / share);
    return { payout, value: payout * share * Math.exp(-0.04) };
  };
}

describe("against plain simulation", () => {
  test.each([
    ["", {}, 150_000],
    ["negativeCap=50%; valueCap=200%; dividends=accrued", { negativeCap: 0.5, valueCap: 2, dividendYield: 0 }, 150_000],
    ["averagingDays=30; negativeCap=1; valueCap=1.5", { days: 30, negativeCap: 1, valueCap: 1.5 }, 20_000],
  ])("value and expected payout: %s", (settings, terms, count) => {
    const draw = plainPayouts(terms);
    const outcomes = Array.from({ length: count }, draw);
    for (const output of ["value", "payout"]) {
      let next = 0;
      const plain = plainMean(count, () => outcomes[next++][output]);
      expect(Math.abs(tsr({}, `${settings}; output=${output}`) - plain.mean)).toBeLessThan(3.5 * plain.error);
    }
  });
});

describe("correlation", () => {
  test.each([0.4, -0.1])("one figure of %d gives the value of its matrix", (correlation) => {
    const companies = group(9, 0.4);
    const runs = [correlation, square(9, () => correlation)].map((given) => details({ companies, correlation: given }));
    expect(Math.abs(runs[0].Value - runs[1].Value)).toBeLessThan(
      4 * Math.hypot(...runs.map((run) => run["Standard error"])),
    );
  });

  test("names, in any order and among others, are matched to the companies", () => {
    const order = [2, 0, 3, 1];
    const names = ["c", " A", "D", "B"];
    const body = order.map((i) => [...order.map((j) => MATRIX[i][j]), 0.9]);
    const named = [["", ...names, 7203], ...body.map((row, i) => [names[i], ...row]), [7203, 0.9, 0.9, 0.9, 0.9, 1]];
    const quick = (correlation) => tsr({ correlation }, "paths=500");
    const expected = quick(MATRIX);
    expect(quick(named)).toBe(expected);
    expect(quick(named.map((row) => row.slice(1)))).toBe(expected);
    expect(quick(named.slice(1))).toBe(expected);
    // One triangle, and spare rows, as desktop Excel sends their blanks.
    expect(quick([...MATRIX.map((row, i) => row.map((cell, j) => (j > i ? 0 : cell))), [0, 0, 0, 0]])).toBe(expected);
  });

  test("a singular matrix is valid", () => {
    const correlation = square(30, (i, j) => Math.cos((i - j) / 20));
    expect(details({ companies: group(30, 0.3), correlation }).Warnings).toBe("None");
  });

  test("peers that tie with the issuer are not below it", () => {
    for (const correlation of [1, square(5, () => 1)]) expect(tsr({ companies: group(5, 0.3), correlation })).toBe(0);
  });

  test("a matrix that is nearly valid is repaired with a warning", () => {
    // Rebonato and Jäckel's (1999) example, whose repair takes 0.9 to 0.894.
    const correlation = square(3, (i, j) => [0.9, 0.7, 0.3][i + j - 1]);
    const run = details({ companies: group(3, 0.3), correlation });
    expect(run.Warnings).toMatch(/not positive semi-definite and was repaired/);
    expect(run["Largest repair to a correlation"]).toBeCloseTo(0.006, 3);
  });
});

test("500 like peers rank the issuer evenly, at the default error", () => {
  const award = { companies: group(501, 0.35), correlation: 0.4, term: 3 };
  expect(tsr(award, "output=error")).toBeLessThanOrEqual(0.08);
  const [header, ...rows] = tsr(award, "output=distribution");
  expect(header).toEqual(["Percentile", "From", "To", "Probability", "Average payout"]);
  expect(rows.map((row) => row[0])).toEqual(["Below 25%", "25% to 50%", "50% to 75%", "75% and above", "All"]);
  // By symmetry each of the 501 ranks is as likely as any other.
  [125, 125, 125, 126, 501].forEach((ranks, band) => expect(rows[band][3]).toBeCloseTo(ranks / 501, 2));
  [0, 0.748, 1.496, 2, 1.0629].forEach((payout, band) => expect(rows[band][4]).toBeCloseTo(payout, 2));
});

test("a scale may start at 0% and 0%, run downwards or use ordinals", () => {
  const quick = (...points) => tsr({ scale: [SCALE[0], ...points] }, "paths=500");
  const expected = quick([1 / 3, 2 / 3], [1, 2]);
  expect(quick([0, 0], [1, 2], [0, 0])).toBeCloseTo(expected, 9);
  expect(quick(["100th", "200%"], ["0%", "0%"])).toBeCloseTo(expected, 9);
});

test.each([
  [{ correlation: square(4, (i, j) => (i + j === 3 ? -0.9 : 0.9)) }, /not positive semi-definite/],
  [{ correlation: -0.5 }, /correlation is -0.5.*-0.333/],
  [{ correlation: 55 }, /did you mean 55%/],
  [{ correlation: square(3, () => 0.2) }, /3 by 3 matrix.*4 rows/],
  [{ correlation: square(4, (i) => i / 10) }, /A with B is 0.*B with A is 0.1.*symmetric/],
  [{ correlation: square(4, (i, j) => (i + j === 1 ? 1.2 : 0.1)) }, /A with B is 1.2/],
  [{ correlation: square(4, (i, j) => (i + j === 1 ? null : 0.1)) }, /A with B is blank/],
  [{ correlation: MATRIX.map((row) => row.map((cell) => cell * 0.09)) }, /diagonal must be 1/],
  [{ correlation: [["A", "B", "C", "E"], ...MATRIX] }, /does not name the company "D"/],
  [{ companies: COMPANIES.slice(0, 2) }, /only the issuer/],
  [{ companies: [...COMPANIES, ["b", 0.3, 0]] }, /row 6: Name "b" is already in row 3/],
  [{ scale: [SCALE[0], [25, 0.5]] }, /payout row 2: Percentile is 25.*25%/],
  [{ scale: [...SCALE, [0.5, 1.5]] }, /row 5: Percentile 50% is already in row 3/],
])("refuses bad input %#", (award, message) => expect(() => tsr(award)).toThrow(message));
