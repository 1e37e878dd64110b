import fc from "fast-check";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { Chart } from "../../../taskpane/kit/charts/Chart";
import { CHARACTER_WIDTH, NARROWEST } from "../../../taskpane/kit/charts/plot";
import { niceScale } from "../../../taskpane/kit/charts/scale";

const figure = fc.double({ min: -1e12, max: 1e12, noNaN: true });
const draw = (props) =>
  renderToStaticMarkup(
    createElement(Chart, { title: "T", categoryTitle: "C", valueTitle: "V", valueFormat: "money", ...props }),
  );

test("an axis has a few round ticks and covers every value", () => {
  expect(niceScale([0, 3_279_735]).ticks).toEqual([0, 1e6, 2e6, 3e6, 4e6]);
  const property = fc.property(fc.array(figure), (values) => {
    const { ticks, place } = niceScale(values);
    expect(new Set(ticks).size).toBe(ticks.length);
    expect(ticks.length).toBeGreaterThanOrEqual(2);
    expect(ticks.length).toBeLessThanOrEqual(8);
    for (const value of values) expect(Math.abs(place(value) - 0.5)).toBeLessThanOrEqual(0.5001);
  });
  fc.assert(property);
});

test("columns are in proportion to their values, and a negative one hangs from zero", () => {
  const markup = draw({ kind: "column", categories: [1, 2], series: [{ name: "A", values: [200, -100] }] });
  const [up, down] = [...markup.matchAll(/<rect x="\S+" y="(\S+)" width="\S+" height="(\S+?)"/g)].map((match) => ({
    top: Number(match[1]),
    height: Number(match[2]),
  }));
  expect(up.height / down.height).toBeCloseTo(2);
  expect(down.top).toBeCloseTo(up.top + up.height);
});

test("any cells draw without a coordinate that is not a number", () => {
  const cells = fc.array(fc.oneof(figure, fc.constantFrom(null, "", "#N/A", true)), { maxLength: 6 });
  const props = fc.record({
    kind: fc.constantFrom("column", "stackedColumn", "bar", "tornado", "line", "scatter"),
    categories: cells,
    series: fc.array(fc.record({ name: fc.constant("A"), values: cells }), { maxLength: 3 }),
  });
  fc.assert(fc.property(props, (given) => void expect(draw(given)).not.toMatch(/NaN|Infinity/)));
});

test("category labels never overlap or run off the drawing", () => {
  const property = fc.property(fc.integer({ min: 1, max: 60 }), fc.constantFrom("Q", "FY2027 Q"), (count, prefix) => {
    const categories = Array.from({ length: count }, (_, at) => prefix + at);
    const markup = draw({ kind: "line", categories, series: [{ name: "A", values: categories.map((_, at) => at) }] });
    const labels = [...markup.matchAll(/<text x="(\S+)" y="\S+" text-anchor="middle">((?:FY|Q)[^<]*)/g)];
    const spans = new Map<number, number>();
    for (const [, x, text] of labels) spans.set(+x, Math.max(spans.get(+x) ?? 0, (text.length * CHARACTER_WIDTH) / 2));
    const edges = [...spans].flatMap(([x, half]) => [x - half, x + half]);
    expect(edges.length).toBeGreaterThan(0);
    expect([...edges, NARROWEST]).toEqual([...edges, NARROWEST].sort((first, second) => first - second));
  });
  fc.assert(property, { numRuns: 40 });
});
