/* Livermore loop 12, first difference. Iterations are independent and short, so memory and fetch set the pace. */
#include "livermore.h"

#define COUNT 300
#define PASSES 45

static double x[COUNT], y[COUNT + 1];

KERNEL void kernel(void) {
  for (int k = 0; k < COUNT; k++) x[k] = y[k + 1] - y[k];
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(y, LENGTH(y), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel();
  return differs(checksum(x, LENGTH(x)), 0.410290323447291);
}
