import type { ReactElement } from "react";
import { formatFigure } from "../format";
import { CHARACTER_WIDTH, colourOf, numbersIn, type PlotProps, shortened, tickLabels } from "./plot";
import { niceScale } from "./scale";

const MARGIN = 16;
const LABEL_HEIGHT = 16;
const BAR_HEIGHT = 11;
const GAP = 4;

/** Bar and tornado charts. Each label has a line of its own, so a narrow pane does not cut it off. */
export function BarPlot({ data, label }: PlotProps): ReactElement {
  const { categories, series, width } = data;
  const overlaps = data.kind === "tornado";
  const barsHeight = BAR_HEIGHT * (overlaps ? 1 : series.length);
  const rowHeight = LABEL_HEIGHT + barsHeight + GAP;
  const bottom = categories.length * rowHeight;
  const scale = niceScale([0, ...numbersIn(series)]);
  const x = (value: number): number => MARGIN + scale.place(value) * (width - 2 * MARGIN);

  const bars = (at: number): ReactElement[] =>
    series
      .map((values, index) => ({ index, value: values[at] ?? 0 }))
      // Longest first, so that overlapping bars on the same side both show.
      .sort((first, second) => Math.abs(second.value) - Math.abs(first.value))
      .map(({ index, value }) => (
        <rect
          key={index}
          x={Math.min(x(0), x(value))}
          y={LABEL_HEIGHT + (overlaps ? 0 : index * BAR_HEIGHT)}
          width={Math.abs(x(value) - x(0))}
          height={BAR_HEIGHT - 1}
          fill={colourOf(index)}
        />
      ));

  return (
    <svg
      viewBox={`0 0 ${width} ${bottom + LABEL_HEIGHT}`}
      style={{ maxWidth: 1.5 * width }}
      role="img"
      aria-label={label}
    >
      {categories.map((category, at) => (
        <g key={at} transform={`translate(0 ${at * rowHeight})`}>
          <text x={0} y={LABEL_HEIGHT - 5}>
            {shortened(formatFigure(category, data.categoryFormat), Math.floor(width / CHARACTER_WIDTH))}
          </text>
          {scale.ticks.map((tick) => (
            <path
              key={tick}
              className={tick === 0 ? "eso-axis" : "eso-gridline"}
              d={`M${x(tick)} ${LABEL_HEIGHT - 2}v${barsHeight + 3}`}
            />
          ))}
          {bars(at)}
        </g>
      ))}
      {tickLabels(scale.ticks, data.valueFormat).map((text, index) => (
        <text key={index} x={x(scale.ticks[index])} y={bottom + LABEL_HEIGHT - 4} textAnchor="middle">
          {text}
        </text>
      ))}
    </svg>
  );
}
