import type { ReactElement } from "react";
import { Chart, Figures, FigureTable, formatFigure, Notice } from "../../kit";
import { type Answers, labelOf, totalOptions } from "./answers";
import { type DilutionPreview, VALUE_CHART } from "./preview";

/** Outside these, options and shares are more likely to be in different units than right. */
const USUAL_OPTIONS_PER_SHARE = { least: 0.001, most: 1 };

export function Review({ answers, results }: { answers: Answers; results: DilutionPreview }): ReactElement {
  const { tranches, shares } = answers;
  const valuesOf = (method: string): DilutionPreview[string][] =>
    tranches.map((_, at) => results[`Tranche ${at + 1} ${method} value`]);
  const [diluted, plain] = [valuesOf("diluted"), valuesOf("Black-Scholes")];
  const optionsPerShare = totalOptions(tranches) / shares;
  return (
    <>
      {(optionsPerShare < USUAL_OPTIONS_PER_SHARE.least || optionsPerShare > USUAL_OPTIONS_PER_SHARE.most) && (
        <Notice intent="warning">
          The options come to {formatFigure(optionsPerShare, "percent")} of the shares. Check that neither count is in
          thousands or millions.
        </Notice>
      )}
      {results.Warnings !== "None" && <Notice intent="warning">{results.Warnings}</Notice>}
      <FigureTable
        caption="Value per option"
        columns={[
          { header: "Tranche" },
          { header: "With dilution", format: "price" },
          { header: "Without", format: "price" },
        ]}
        rows={tranches.map((tranche, at) => [labelOf(tranche, at), diluted[at], plain[at]])}
      />
      <Figures
        caption="Total value of all the options ($)"
        rows={[
          ["With dilution", results["Total diluted value"], "money"],
          ["Without dilution (Black-Scholes)", results["Total Black-Scholes value"], "money"],
          ["As one average tranche, with dilution", results["Total single-average value"], "money"],
        ]}
      />
      <Figures
        caption="Change in that total"
        rows={[
          ["Effect of dilution", results["Relative gap to Black-Scholes"], "percent"],
          ["Error from using the average", results["Relative error of a single average"], "percent"],
        ]}
      />
      <Chart
        {...VALUE_CHART}
        categories={tranches.map(labelOf)}
        series={[
          { name: "With dilution", values: diluted },
          { name: "Without", values: plain },
        ]}
      />
    </>
  );
}
