import type { ReactElement } from "react";
import { isoDate } from "../../../src/dates/serial";
import { Chart, Figures, FigureTable, Notice } from "../../kit";
import type { Answers } from "./answers";
import type { ClosePreview } from "./preview";
import { Sentences } from "./Sentences";

export function Review({ answers, results }: { answers: Answers; results: ClosePreview }): ReactElement {
  const { badRows, warnings, valuedGrants, valuedOnEarlierRows, figures } = results;
  if (!figures) {
    return (
      <>
        <Notice intent="error" title="The register has bad rows.">
          Go back and mend them, or create the package and mend them on its sheets. It shows no figures until then.
        </Notice>
        <Sentences
          title="Bad rows"
          open
          sentences={badRows.map(({ table, rowNumber, reason }) => `${table} row ${rowNumber}: ${reason}`)}
        />
      </>
    );
  }
  const { details, periodEnds, expenseByPeriod, expenseByDepartment } = figures;
  return (
    <>
      <FigureTable
        caption={`Expense for the period to ${isoDate(answers.period)}`}
        columns={[{ header: "Department" }, { header: "Expense", format: "money" }]}
        rows={expenseByDepartment}
        total
      />
      <Figures
        caption="At the period's end"
        rows={[
          ["Cost to date", details["Cumulative cost at end"], "money"],
          ["Unrecognized cost", details["Unrecognized cost"], "money"],
          ["Last vest date", details["Last vest date"], "date"],
          ["Grants valued from assumptions", valuedGrants, "count"],
        ]}
      />
      {valuedOnEarlierRows > 0 && (
        <Notice intent="warning">
          {valuedOnEarlierRows} of those take a share price and assumptions dated before their grant date.
        </Notice>
      )}
      <Sentences title="Warnings" open sentences={warnings} />
      <Chart
        kind="column"
        title="Expense by period, with the forecast"
        categoryTitle="Period end"
        valueTitle="Expense"
        categoryFormat="date"
        valueFormat="money"
        categories={periodEnds}
        series={[{ name: "Expense", values: expenseByPeriod }]}
      />
    </>
  );
}
