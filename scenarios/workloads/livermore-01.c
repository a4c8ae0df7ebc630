/* Livermore loop 1, hydrodynamics fragment. No iteration depends on another. */
#include "livermore.h"

#define COUNT 200
#define PASSES 45

static double x[COUNT], y[COUNT], z[COUNT + 11];

KERNEL void kernel(double q, double r, double t) {
  for (int k = 0; k < COUNT; k++) x[k] = q + y[k] * (r * z[k + 10] + t * z[k + 11]);
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(y, LENGTH(y), 1);
  fill(z, LENGTH(z), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel(0.5, 0.3, 0.7);
  return differs(checksum(x, LENGTH(x)), 137.76382817148);
}
