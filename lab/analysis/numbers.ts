/** With a comma between thousands. It avoids Intl, whose first use costs tens of milliseconds. */
export function formatCount(count: number): string {
  if (!Number.isInteger(count)) return count.toFixed(3);
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function formatShare(part: number, whole: number): string {
  if (whole === 0 || part === 0) return '-';
  return part / whole < 0.0005 ? '<0.1%' : `${((100 * part) / whole).toFixed(1)}%`;
}

export function formatCounted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Such as "a, b and c". */
export function formatList(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}
