/* Livermore loop 4, banded linear equations. Three inner products, each with one strided operand. */
#include "livermore.h"

#define COUNT 250
#define STRIDE 5
#define SPACING ((COUNT - 7) / 2)
#define PASSES 105

static double x[COUNT + COUNT / STRIDE], y[COUNT];

KERNEL void kernel(void) {
  for (int band = 0; band < 3; band++) {
    double *row = &x[band * SPACING], rest = row[5];
    for (int k = 0; k < COUNT / STRIDE; k++) rest -= row[k] * y[STRIDE * k + 4];
    row[5] = y[4] * rest;
  }
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(x, LENGTH(x), 1);
  fill(y, LENGTH(y), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel();
  return differs(checksum(x, LENGTH(x)), 81.9084864923012);
}
