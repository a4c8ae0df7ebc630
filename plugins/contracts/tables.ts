export type Cell = string | number | boolean | null;

/**
 * One of a machine's structures at the end of a cycle, as a student would write it down. Terminals, traces and pages
 * all draw from this shape, so none of them has code for a particular core.
 */
export interface Table {
  /** A stable name, such as `stations`. */
  readonly name: string;
  readonly title: string;
  readonly columns: readonly string[];
  /** An empty cell is null. */
  readonly rows: readonly (readonly Cell[])[];
}
