/* Livermore loop 7, equation of state. Iterations are independent, and each has eight multiply-adds. */
#include "livermore.h"

#define COUNT 150
#define PASSES 25

static double x[COUNT], y[COUNT], z[COUNT], u[COUNT + 6];

KERNEL void kernel(double q, double r, double t) {
  for (int k = 0; k < COUNT; k++) {
    double here = u[k] + r * (z[k] + r * y[k]);
    double near = u[k + 3] + r * (u[k + 2] + r * u[k + 1]);
    double far = u[k + 6] + q * (u[k + 5] + q * u[k + 4]);
    x[k] = here + t * (near + t * far);
  }
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(y, LENGTH(y), 1);
  fill(z, LENGTH(z), 1);
  fill(u, LENGTH(u), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel(0.5, 0.3, 0.7);
  return differs(checksum(x, LENGTH(x)), 242.96590699878);
}
