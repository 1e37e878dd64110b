import { type ReactElement, useEffect, useState } from "react";
import { type Cell, isErrorText } from "../../../functions/core/cells";
import { useHost } from "../../host";
import { type ChartData, DAYS_1900_TO_1904, type Generated, listGenerated, readCharts } from "../../sheets";
import type { Workbook } from "../../sheets";
import { messageOf, Notice } from "../Notice";
import { sameData } from "../same-data";
import { Chart } from "./Chart";

/** No event says that a workbook has finished calculating, so the cells are read again this often. */
const REFRESH_MS = 1500;
const PENDING = ["#BUSY!", "#GETTING_DATA"];

type Reading = { readonly charts: readonly ChartData[]; readonly failure?: string };

/** The charts of one run of a wizard, drawn from what its cells hold now. */
export function LiveCharts({ generated }: { generated: Generated }): ReactElement {
  const { workbook } = useHost();
  const [reading, setReading] = useState<Reading>({ charts: [] });
  useEffect(() => {
    if (generated.charts.length === 0) return;
    let isShown = true;
    let timer: ReturnType<typeof setTimeout>;
    const refresh = async (): Promise<void> => {
      const next = await read(workbook, generated);
      if (!isShown) return;
      setReading((last) => (sameData(last, next) ? last : next));
      timer = setTimeout(refresh, REFRESH_MS);
    };
    void refresh();
    return () => {
      isShown = false;
      clearTimeout(timer);
    };
  }, [workbook, generated]);

  if (reading.failure) return <Notice intent="warning">The charts could not be read: {reading.failure}</Notice>;
  return (
    <>
      {reading.charts.map((chart, index) => (
        <LiveChart key={index} chart={chart} />
      ))}
    </>
  );
}

function LiveChart({ chart }: { chart: ChartData }): ReactElement {
  // Excel leaves a gap at #N/A, so a sheet may put it there on purpose.
  const cells = [chart.categories, ...chart.series.map(({ values }) => values)].flat();
  const error = cells.find((cell) => isErrorText(cell) && cell !== "#N/A") as string | undefined;
  if (error) {
    const cause = PENDING.includes(error) ? "is still calculating" : `has ${error} in its figures on "${chart.sheet}"`;
    return <p className="eso-hint">{`The chart "${chart.title}" ${cause}.`}</p>;
  }
  const [categoryFormat, valueFormat] = [chart.categoryFormat, chart.valueFormat].map((code) => ({ code, width: 0 }));
  return <Chart {...chart} categoryFormat={categoryFormat} valueFormat={valueFormat} />;
}

async function read(workbook: Workbook, { wizard, created }: Generated): Promise<Reading> {
  try {
    // Sheets may have been renamed or deleted since.
    const today = (await listGenerated(workbook, wizard)).find((run) => run.created === created);
    const charts = today ? await readCharts(workbook, today) : [];
    const hasDates = (chart: ChartData): boolean => chart.categoryFormat.includes("yy");
    if (!charts.some(hasDates) || !(await workbook.uses1904Dates())) return { charts };
    const shift = (cell: Cell): Cell => (typeof cell === "number" ? cell + DAYS_1900_TO_1904 : cell);
    return {
      charts: charts.map((chart) => (hasDates(chart) ? { ...chart, categories: chart.categories.map(shift) } : chart)),
    };
  } catch (error) {
    return { charts: [], failure: messageOf(error) };
  }
}
