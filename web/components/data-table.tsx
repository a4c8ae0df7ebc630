import type { ComponentChildren, VNode } from 'preact';

interface DataTableProps {
  readonly label: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly ComponentChildren[])[];
  /** A letter for each column, the last repeating: l for text, r for numbers, c for code. */
  readonly kinds?: string;
}

export function DataTable({ label, columns, rows, kinds = 'l' }: DataTableProps): VNode {
  const kind = (column: number): string | undefined => ({ r: 'number', c: 'code' })[kinds[column] ?? kinds.at(-1)];
  return (
    <div class="table-frame">
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((name, column) => (
              <th scope="col" class={kind(column)}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {row.map((cell, column) => (
                <td class={kind(column)}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
