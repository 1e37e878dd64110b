import type { ReactElement } from "react";
import { Chart, FigureTable, formatFigure, Notice } from "../../kit";
import { type Answers, MODEL_NAMES, MODELS } from "./answers";
import type { GrantPreview } from "./preview";

export function Review({ answers, results }: { answers: Answers; results: GrantPreview }): ReactElement {
  const { values, lives, economicValue } = results;
  const sized = (basis: string, value: number) => [
    basis,
    value,
    value > 0 ? Math.floor(answers.targetValue / value) : "",
  ];
  return (
    <>
      {results.warnings.map((warning) => (
        <Notice key={warning} intent="warning">
          {warning}
        </Notice>
      ))}
      <FigureTable
        caption="Fair value by model"
        columns={[
          { header: "Model" },
          { header: "Per option", format: "price" },
          { header: "Life (years)", format: "decimal" },
        ]}
        rows={MODEL_NAMES.map((model) => [MODELS[model].label, values[model], lives[model]])}
      />
      <p className="eso-hint">The simulation's standard error is {formatFigure(results.simulationError, "precise")}.</p>
      <Chart
        kind="bar"
        title="Fair value per option"
        categoryTitle="Model"
        valueTitle="Per option"
        valueFormat="price"
        categories={MODEL_NAMES.map((model) => MODELS[model].label)}
        series={[{ name: "Fair value", values: MODEL_NAMES.map((model) => values[model]) }]}
      />
      <FigureTable
        caption={`Options that ${formatFigure(answers.targetValue, "money")} buys`}
        columns={[{ header: "At" }, { header: "Per option", format: "price" }, { header: "Options", format: "count" }]}
        rows={[sized("Accounting value", values[answers.accountingModel]), sized("Economic value", economicValue)]}
      />
    </>
  );
}
