import type { ReactElement } from "react";
import { formatFigure } from "../format";
import { CHARACTER_WIDTH, colourOf, numbersIn, shortened, strokeOf, tickLabels } from "./plot";
import type { PlotData, PlotProps } from "./plot";
import { niceScale } from "./scale";

const TOP = 8;
const AXIS_HEIGHT = 34;
const LONGEST_LABEL = 16;
/** A line with more points than this has no markers. */
const MOST_MARKERS = 24;
const GROUP_SHARE = 0.76;

interface CategoryAxis {
  /** Where the category at this position is drawn. */
  readonly x: (at: number) => number;
  readonly band: number;
  readonly labels: readonly { readonly x: number; readonly text: string }[];
}

/** Column, stacked column, line and scatter charts: values run up the left side. */
export function UprightPlot({ data, label }: PlotProps): ReactElement {
  const { width } = data;
  const height = Math.round(127 + width / 5);
  const bottom = height - AXIS_HEIGHT;
  const hasColumns = data.kind === "column" || data.kind === "stackedColumn";
  const bases = basesOf(data);
  const tops = data.series.map((values, series) =>
    values.map((value, at) => (value === null ? null : value + bases[series][at])),
  );
  const scale = niceScale([...numbersIn(tops), ...(hasColumns ? [0] : [])], 5);
  const ticks = tickLabels(scale.ticks, data.valueFormat);
  const left = 8 + CHARACTER_WIDTH * Math.max(...ticks.map(({ length }) => length));
  const y = (value: number): number => bottom - scale.place(value) * (bottom - TOP);
  const axis = data.kind === "scatter" ? numberAxis(data, left) : bandAxis(data, left);

  const column = (series: number, at: number, top: number): ReactElement => {
    const [slot, slots] = data.kind === "column" ? [series, tops.length] : [0, 1];
    const step = (axis.band * GROUP_SHARE) / slots;
    const [from, to] = [y(bases[series][at]), y(top)];
    const x = axis.x(at) + (slot - slots / 2) * step;
    return <rect key={at} x={x} y={Math.min(from, to)} width={step * 0.92} height={Math.abs(from - to)} />;
  };
  const mark = (series: number, at: number, top: number | null): ReactElement | null => {
    if (top === null) return null;
    if (hasColumns) return column(series, at, top);
    const isAlone = (tops[series][at - 1] ?? null) === null && (tops[series][at + 1] ?? null) === null;
    return isAlone || data.categories.length <= MOST_MARKERS ? (
      <circle key={at} cx={axis.x(at)} cy={y(top)} r={2.5} />
    ) : null;
  };
  const path = (values: readonly (number | null)[]): string =>
    values
      .map((value, at) => {
        if (value === null) return "";
        return `${(values[at - 1] ?? null) === null ? "M" : "L"}${axis.x(at).toFixed(1)} ${y(value).toFixed(1)}`;
      })
      .join("");

  return (
    <svg viewBox={`0 0 ${width} ${height}`} style={{ maxWidth: 1.5 * width }} role="img" aria-label={label}>
      {scale.ticks.map((tick, index) => (
        <g key={tick}>
          <line className={tick === 0 ? "eso-axis" : "eso-gridline"} x1={left} x2={width} y1={y(tick)} y2={y(tick)} />
          <text x={left - 4} y={y(tick) + 3.5} textAnchor="end">
            {ticks[index]}
          </text>
        </g>
      ))}
      {tops.map((values, series) => (
        <g key={series} fill={colourOf(series)}>
          {!hasColumns && <path d={path(values)} {...strokeOf(series)} />}
          {values.map((top, at) => mark(series, at, top))}
        </g>
      ))}
      {axis.labels.map(({ x, text }) => (
        <text key={x} x={Math.min(x, width - (text.length * CHARACTER_WIDTH) / 2)} y={bottom + 14} textAnchor="middle">
          {text}
        </text>
      ))}
      <text x={(left + width) / 2} y={height - 4} textAnchor="middle">
        {data.categoryTitle}
      </text>
    </svg>
  );
}

/** Where each mark starts: at zero, or in a stack at the end of the earlier series of the same sign. */
function basesOf({ kind, series }: PlotData): number[][] {
  return series.map((values, index) => {
    const earlier = kind === "stackedColumn" ? series.slice(0, index) : [];
    return values.map((value, at) =>
      earlier.reduce((sum, others) => ((others[at] ?? 0) * (value ?? 0) > 0 ? sum + others[at]! : sum), 0),
    );
  });
}

function bandAxis({ categories, categoryFormat, width }: PlotData, left: number): CategoryAxis {
  const band = (width - left) / Math.max(1, categories.length);
  const x = (at: number): number => left + (at + 0.5) * band;
  const texts = categories.map((category) => shortened(formatFigure(category, categoryFormat), LONGEST_LABEL));
  const longest = texts.reduce((most, { length }) => Math.max(most, length), 1);
  const stride = Math.ceil(((longest + 1) * CHARACTER_WIDTH) / band);
  return { x, band, labels: texts.flatMap((text, at) => (at % stride === 0 ? [{ x: x(at), text }] : [])) };
}

function numberAxis({ categories, categoryFormat, width }: PlotData, left: number): CategoryAxis {
  const scale = niceScale(categories as number[], 5);
  const place = (value: number): number => left + scale.place(value) * (width - 6 - left);
  const texts = tickLabels(scale.ticks, categoryFormat);
  const longest = Math.max(...texts.map(({ length }) => length));
  const stride = Math.ceil((1.5 * longest * CHARACTER_WIDTH) / (place(scale.ticks[1]) - left));
  return {
    x: (at) => place(categories[at] as number),
    band: 0,
    labels: texts.flatMap((text, at) => (at % stride === 0 ? [{ x: place(scale.ticks[at]), text }] : [])),
  };
}
