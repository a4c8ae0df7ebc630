/** A choice of plugin as users write it: its name, or its parameters with the name under `use`. */
export type Selection = string | { readonly use?: string; readonly [parameter: string]: unknown };

/** A choice of plugin with every default filled in. */
export interface ResolvedSelection {
  readonly use: string;
  readonly [parameter: string]: unknown;
}
