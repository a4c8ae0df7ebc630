/* Livermore loop 2, incomplete Cholesky conjugate gradient. Each level is half as long as the one that it reads. */
#include "livermore.h"

/* One less than a power of two, so that every odd element of every level has two neighbours. */
#define COUNT 127
#define PASSES 60

/* The levels lie end to end. */
static double x[2 * COUNT], v[2 * COUNT];

KERNEL void kernel(void) {
  int start = 0;
  for (int length = COUNT; length > 1; length /= 2) {
    int end = start + length, output = end;
    for (int k = start + 1; k < end; k += 2) x[output++] = x[k] - v[k] * x[k - 1] - v[k + 1] * x[k + 1];
    start = end;
  }
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(x, COUNT, 1);
  fill(v, LENGTH(v), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel();
  return differs(checksum(x, LENGTH(x)), 42.3674790133022);
}
