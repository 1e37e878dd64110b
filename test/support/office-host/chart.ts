import type { ChartState, Sheet } from "./document";
import { check, isBetween, isBoolean, isOneOf, isText, settable, type Test } from "./protocol";
import type { Range } from "./range";

const CHART_TYPES = isOneOf("ColumnClustered", "ColumnStacked", "BarClustered", "Line", "XYScatterLinesNoMarkers");

export function chartCollection(sheet: Sheet): object {
  const { charts } = sheet.state;
  return {
    Add(type: string, source: Range) {
      sheet.assertUnprotected();
      check(CHART_TYPES(type), `The chart type ${type} is not implemented.`, "NotImplemented");
      charts.push({ type, properties: {}, series: [{ name: "Series1", values: source.Address }] });
      return chartObject(charts.at(-1)!, charts.length - 1);
    },
    GetItem: (id: string) => chartObject(charts[Number(id)], Number(id)),
  };
}

function chartObject(chart: ChartState, index: number): object {
  const group = (prefix: string, tests: Record<string, Test>, members = {}) =>
    settable(members, tests, (name, value) => (chart.properties[`${prefix}.${name}`] = value));
  const title = (prefix: string) => group(prefix, { Text: isText(255) });
  const axis = (name: string, own: Record<string, Test>) =>
    group(
      name,
      { NumberFormat: isText(255), TickLabelPosition: isOneOf("Low"), ReversePlotOrder: isBoolean, ...own },
      { Title: title(`${name}.Title`) },
    );
  const hasBars = /^(Column|Bar)/.test(chart.type);
  const hasCategories = !chart.type.startsWith("XY");

  const seriesObject = (series: ChartState["series"][number]) =>
    group(
      "Series",
      { Overlap: (value) => hasBars && isBetween(-100, 100)(value), InvertIfNegative: () => hasBars },
      {
        Name: series.name,
        SetValues: (range: Range) => void (series.values = lineAddress(range)),
        SetXAxisValues: (range: Range) => void (series.categories = lineAddress(range)),
        Delete: () => void chart.series.splice(chart.series.indexOf(series), 1),
      },
    );

  return {
    Id: String(index),
    Title: title("Title"),
    Legend: group("Legend", { Visible: isBoolean, Position: isOneOf("Bottom") }),
    Axes: {
      CategoryAxis: axis("CategoryAxis", { CategoryType: (value) => hasCategories && value === "TextAxis" }),
      ValueAxis: axis("ValueAxis", {}),
    },
    Series: {
      get items() {
        return chart.series.map(seriesObject);
      },
      GetItemAt: (position: number) => seriesObject(chart.series[position]),
      Add(name: string) {
        check(chart.series.push({ name }) <= 255, "A chart has at most 255 series.");
        return seriesObject(chart.series.at(-1)!);
      },
    },
    SetPosition({ area: first }: Range, { area: last }: Range) {
      chart.area = { ...first, rows: last.row - first.row + 1, columns: last.column - first.column + 1 };
    },
  };
}

function lineAddress({ area, Address }: Range): string {
  check(area.rows === 1 || area.columns === 1, "A series is one row or one column.");
  return Address;
}
