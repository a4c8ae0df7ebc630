/* Livermore loop 11, first sum. Each running total needs the one before. */
#include "livermore.h"

#define COUNT 300
#define PASSES 55

static double x[COUNT], y[COUNT];

KERNEL void kernel(void) {
  x[0] = y[0];
  for (int k = 1; k < COUNT; k++) x[k] = x[k - 1] + y[k];
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(y, LENGTH(y), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel();
  return differs(checksum(x, LENGTH(x)), 20414.6520904762);
}
