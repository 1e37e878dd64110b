/** Several arrays from one allocation, which costs more than a small grid's arithmetic. */
export function columns(count: number, size: number): Float64Array[] {
  const block = new Float64Array(count * size);
  const result = [];
  for (let column = 0; column < count; column++) result.push(block.subarray(column * size, (column + 1) * size));
  return result;
}
