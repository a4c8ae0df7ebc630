/** JSON and YAML writers escape the control characters below the space, but leave these inside their quotes. */
export function escapeHighControls(text: string): string {
  return text.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}
