import type { ReactElement } from "react";
import { ROLLING_RETURNS } from "../../../src/assumptions/volatility";
import { Chart, Figures, FigureTable, Notice } from "../../kit";
import type { Answers } from "./answers";
import { MONTH, WHOLE_PERCENT } from "./formats";
import type { Results } from "./preview";

const TERM_SOURCES = { simplified: "by the simplified method", history: "from history", entered: "as entered" };

export function Review({ answers, results }: { answers: Answers; results: Results }): ReactElement {
  const { companies, rolling, curve, behavior, warnings } = results;
  const fromHistory = (label: string): number | string => (behavior?.details[label] as number | "") || "none";
  return (
    <>
      <Figures
        caption="Assumptions at the grant date"
        rows={[
          [`Expected term, ${TERM_SOURCES[answers.termMethod]} (years)`, results.expectedTermYears, "decimal"],
          ["Volatility", results.volatility, "percent"],
          ["Risk-free rate", results.rate, "percent"],
        ]}
      />
      {warnings.map((warning) => (
        <Notice key={warning} intent="warning">
          {warning}
        </Notice>
      ))}
      {behavior && (
        <Figures
          caption="From the exercise history"
          rows={[
            ["Expected life (years)", fromHistory("Expected life"), "decimal"],
            ["Exercise multiple", fromHistory("Exercise multiple"), "decimal"],
            ["Exit rate after vesting", behavior.details["Exit rate"], "percent"],
          ]}
        />
      )}
      <FigureTable
        caption="Historical volatility"
        columns={[
          { header: "Company" },
          { header: "Volatility", format: "percent" },
          { header: "Weight", format: "percent" },
        ]}
        rows={companies.map(({ name, volatility, weight }) => [name, volatility, weight])}
      />
      <Chart
        kind="scatter"
        title={`Rolling volatility of ${rolling.name}`}
        categoryTitle="Date"
        valueTitle={`Volatility of up to ${ROLLING_RETURNS[answers.frequency]} ${answers.frequency} returns`}
        categoryFormat={MONTH}
        valueFormat={WHOLE_PERCENT}
        categories={rolling.rows.map(([date]) => date)}
        series={[{ name: "Volatility", values: rolling.rows.map(([, volatility]) => volatility) }]}
      />
      <Chart
        kind="scatter"
        title="Yield curve"
        categoryTitle="Maturity (years)"
        valueTitle="Rate a year"
        valueFormat="percent"
        categories={curve.map(([years]) => years)}
        series={[
          { name: "Quoted yield", values: curve.map(([, quoted]) => quoted) },
          { name: "Zero rate", values: curve.map(([, , zero]) => zero) },
        ]}
      />
    </>
  );
}

export function Done(): ReactElement {
  return (
    <p>
      To use a figure in another wizard, select its cell under Summary, press the target button in that wizard's field,
      and tick "Keep linked". The rate is continuous, so leave that wizard's compounding at Continuous.
    </p>
  );
}
