/** Searches `count` rising keys by halves, and returns the index of the last that is no greater than `key`, or -1. */
export function lastAtOrBelow(key: number, count: number, keyAt: (index: number) => number): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (keyAt(middle) <= key) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
