/** A column of counts, with the figures of the rows that hold data and of those labelled as totals. */
interface CountColumn {
  readonly data: readonly unknown[];
  readonly totals: readonly unknown[];
}

/**
 * The total rows with a count that is the sum neither of the rows since the total before, nor of those up to the
 * next, nor of all above, nor of all. That often means a row was left out of the range. Rows are ascending.
 */
export function unbalancedTotals(
  dataRows: readonly number[],
  totalRows: readonly number[],
  { data, totals }: CountColumn,
): number[] {
  const figure = (cell: unknown): number => (typeof cell === "number" ? cell : 0);
  let [next, sum] = [0, 0];
  const sumsAbove = [...totalRows, Infinity].map((totalRow) => {
    for (; dataRows[next] < totalRow; next++) sum += figure(data[next]);
    return sum;
  });
  return totalRows.filter((_, index) => {
    const [stated, above] = [figure(totals[index]), sumsAbove[index]];
    const sums = [above - (sumsAbove[index - 1] ?? 0), sumsAbove[index + 1] - above, above, sum];
    return stated !== 0 && sums.every((candidate) => Math.abs(candidate - stated) > 1e-9 * Math.abs(sum));
  });
}
