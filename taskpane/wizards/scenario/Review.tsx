import type { ReactElement } from "react";
import { Chart, FigureTable, Notice } from "../../kit";
import { type Answers, DESIGNS, periodLabels, PERIODS } from "./answers";
import type { DesignPreview } from "./preview";

export function Review({ answers, results }: { answers: Answers; results: DesignPreview[] }): ReactElement {
  const period = PERIODS[answers.periods].name;
  const labels = periodLabels(answers.vestingYears, answers.periods);
  const title = `Expense by ${period.toLowerCase()}`;
  const totalOf = ({ expenseByPeriod }: DesignPreview): number => expenseByPeriod.reduce((sum, each) => sum + each);
  // Four designs do not fit side by side in a narrow pane, so each pair has its own table.
  const pairs = [results.slice(0, 2), results.slice(2)].filter(({ length }) => length > 0);
  return (
    <>
      <FigureTable
        caption="Fair value and total cost"
        columns={[
          { header: "Design" },
          { header: "Per option", format: "price" },
          { header: "Total cost", format: "money" },
        ]}
        rows={results.map((result) => [DESIGNS[result.design].label, result.fairValue, totalOf(result)])}
      />
      {answers.indexedFormula === "case study" && (
        <Notice intent="warning">
          The indexed strike uses the case study's formula, which understates the value. Choose the textbook formula for
          reporting.
        </Notice>
      )}
      {pairs.map((pair, index) => (
        <FigureTable
          key={index}
          caption={index === 0 ? title : `${title}, continued`}
          columns={[
            { header: period },
            ...pair.map(({ design }) => ({ header: DESIGNS[design].label, format: "money" as const })),
          ]}
          rows={labels.map((label, at) => [label, ...pair.map(({ expenseByPeriod }) => expenseByPeriod[at])])}
        />
      ))}
      <Chart
        kind="column"
        title={title}
        categoryTitle={period}
        valueTitle="Expense"
        valueFormat="money"
        categories={labels}
        series={results.map(({ design, expenseByPeriod }) => ({
          name: DESIGNS[design].label,
          values: expenseByPeriod,
        }))}
      />
    </>
  );
}
