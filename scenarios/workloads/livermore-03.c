/* Livermore loop 3, inner product. One chain of multiply-adds runs through the whole loop. */
#include "livermore.h"

#define COUNT 250
#define PASSES 65

static double x[COUNT], z[COUNT], total;

KERNEL void kernel(void) {
  double sum = 0;
  for (int k = 0; k < COUNT; k++) sum += z[k] * x[k];
  total += sum;
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(x, LENGTH(x), 1);
  fill(z, LENGTH(z), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel();
  return differs(total, 4408.32851628487);
}
