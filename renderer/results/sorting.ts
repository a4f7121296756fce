import type { TextTable } from '../../solvers/model/presentation.ts';

export interface Sorting {
  column: number;
  descending: boolean;
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** The rows' numbers in the order to show them. Rows without a value come last either way. */
export function sortedRows({ rows, values }: TextTable, sorting: Sorting | undefined): number[] {
  const order = [...rows.keys()];
  if (!sorting) return order;
  const { column, descending } = sorting;
  const sign = descending ? -1 : 1;
  return order.sort((i, j) => {
    const [a, b] = [values?.[i][column], values?.[j][column]];
    if (a === undefined || b === undefined) return sign * collator.compare(rows[i][column], rows[j][column]);
    return Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || sign * (a - b) || 0;
  });
}
