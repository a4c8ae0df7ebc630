/** Puts data into a page that the build made. */
const PLACE = '<script id="data" type="application/json">';

/** No "<" is left in the JSON, so no text in it can end its element or open another. Typed arrays become lists. */
export function embed(page: string, data: unknown): string {
  const json = JSON.stringify(data, (_, value: unknown) => (value instanceof Float64Array ? [...value] : value));
  return page.replace(PLACE, () => PLACE + json.replaceAll('<', '\\u003c'));
}
