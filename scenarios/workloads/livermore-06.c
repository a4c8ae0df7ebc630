/* Livermore loop 6, general linear recurrence.
   Each element needs all those before it, so the inner loop keeps growing. */
#include "livermore.h"

#define COUNT 24
#define PASSES 45

static double w[COUNT], b[COUNT][COUNT];

KERNEL void kernel(void) {
  for (int i = 0; i < COUNT; i++) {
    double sum = 0.01;
    for (int k = 0; k < i; k++) sum += b[k][i] * w[i - k - 1];
    w[i] = sum;
  }
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  for (int row = 0; row < COUNT; row++) fill(b[row], COUNT, 0.25);
  for (int pass = 0; pass < PASSES; pass++) kernel();
  return differs(checksum(w, LENGTH(w)), 1.24162623133732);
}
