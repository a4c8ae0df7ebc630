/* Livermore loop 5, tridiagonal elimination.
   Each element needs the one before: a subtraction, then a multiplication. */
#include "livermore.h"

#define COUNT 200
#define PASSES 55

static double x[COUNT], y[COUNT], z[COUNT];

KERNEL void kernel(void) {
  for (int k = 1; k < COUNT; k++) x[k] = z[k] * (y[k] - x[k - 1]);
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(y, LENGTH(y), 1);
  fill(z, LENGTH(z), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel();
  return differs(checksum(x, LENGTH(x)), 31.491879392782);
}
