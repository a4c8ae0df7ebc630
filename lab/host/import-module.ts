/** Node's own `import`. The bundle runs as a script, which has none, so bundle-loader.ts lends it this. */
export function importModule(specifier: string): Promise<unknown> {
  return import(specifier);
}
