/* Livermore loop 10, difference predictors. A new sample passes down each row through a chain of nine subtractions. */
#include "livermore.h"

#define ROWS 64
#define ORDERS 10
#define PASSES 45

/* A row holds its latest sample, then the first to ninth backward differences. Each pass brings other samples. */
static double table[ROWS * ORDERS], samples[ROWS + PASSES];

KERNEL void kernel(const double *latest) {
  for (int row = 0; row < ROWS; row++) {
    double *differences = &table[row * ORDERS], carried = latest[row];
    /* The published kernel is straight-line code. */
#pragma GCC unroll 9
    for (int order = 0; order < ORDERS - 1; order++) {
      double previous = differences[order];
      differences[order] = carried;
      carried -= previous;
    }
    differences[ORDERS - 1] = carried;
  }
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(samples, LENGTH(samples), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel(samples + pass);
  return differs(checksum(table, LENGTH(table)), -19.2661119177533);
}
