import type { ReactElement } from "react";
import type { Cell } from "../../../functions/core/cells";
import { Chart, Figures, FigureTable, Notice, Preview, usePreview } from "../../kit";
import type { Answers } from "./answers";
import { type AwardPreview, measureCompanies, measurePrices } from "./preview";

const MOST_LISTED = 20;

export function Review({ answers, results }: { answers: Answers; results: AwardPreview }): ReactElement {
  const { details, priceDetails, distribution, expense, totalCost } = results;
  const isTsr = answers.award === "tsr";
  const outcomes = distribution.slice(1, isTsr ? -1 : undefined);
  const title = isTsr ? "Payout distribution" : "When the target is met";
  return (
    <>
      <Figures
        caption="Value at the grant date"
        rows={[
          ["Fair value per unit", details.Value, "price"],
          ["Standard error", details["Standard error"], "price"],
          ["As % of the share price", details["Value as a share of price"], "percent"],
          ["Volatility", results.volatility, "percent"],
          isTsr
            ? ["Expected payout", distribution[distribution.length - 1][4], "percent"]
            : ["Chance of meeting the target", details["Probability of meeting the hurdle"], "percent"],
          ["Service period in years", results.serviceYears, "decimal"],
          ["Total cost", totalCost, "money"],
        ]}
      />
      <Warnings text={details.Warnings} />
      <Warnings text={priceDetails?.Warnings} />
      <Chart
        kind="bar"
        title={title}
        categoryTitle={isTsr ? "Percentile" : "Time from the grant"}
        valueTitle="Probability"
        valueFormat={{ code: "0%", width: 6 }}
        categories={outcomes.map(([label]) => String(label))}
        series={[{ name: "Probability", values: outcomes.map((row) => Number(row[3])) }]}
      />
      {isTsr && (
        <FigureTable
          caption="Payout by rank, after any caps"
          columns={[{ header: "Percentile" }, { header: "Average payout", format: "percent" }]}
          rows={distribution.slice(1).map(([label, , , , payout]) => [label, payout])}
          total
        />
      )}
      <p className="eso-hint">
        The probabilities are risk-neutral, not a forecast. The chance of a miss is in the value, so a miss reverses
        none of the expense.
      </p>
      <FigureTable
        caption="Expense by period"
        columns={[{ header: "Period" }, { header: "Expense", format: "money" }]}
        rows={[...expense.filter(([, amount]) => amount !== 0), ["Total", totalCost]]}
        total
      />
    </>
  );
}

/** Under the price fields, so that a short history or a split shows up where it can be mended. */
export function PriceStatistics({ answers }: { answers: Answers }): ReactElement {
  const preview = usePreview(answers, async (given, call) => {
    const details = await measurePrices(given, call);
    const volatilities = given.award === "tsr" ? await measureCompanies(given, call) : [["Volatility", details.Value]];
    return { details, volatilities };
  });
  return (
    <Preview of={preview}>
      {({ details, volatilities }) => (
        <>
          <Warnings text={details.Warnings} />
          <Figures
            caption={answers.award === "tsr" ? "Volatility from the prices" : "From the prices"}
            rows={volatilities.slice(0, MOST_LISTED).map(([name, volatility]) => [String(name), volatility, "percent"])}
          />
          {volatilities.length > MOST_LISTED && (
            <p className="eso-hint">The other {volatilities.length - MOST_LISTED} will be on the sheet.</p>
          )}
          {answers.award === "tsr" && (
            <Figures caption="Correlation from the prices" rows={[["Average", details.Value, "percent"]]} />
          )}
        </>
      )}
    </Preview>
  );
}

function Warnings({ text }: { text: Cell | undefined }): ReactElement | null {
  return text && text !== "None" ? <Notice intent="warning">{text}</Notice> : null;
}
