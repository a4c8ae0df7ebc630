const COUNTS = new Intl.NumberFormat('en-US', { maximumFractionDigits: 3 });

export function count(value: number | undefined): string {
  return value === undefined ? '–' : COUNTS.format(value);
}

export function counted(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

export function percent(part: number, whole: number): string {
  return `${(whole === 0 ? 0 : (100 * part) / whole).toFixed(1)}%`;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
