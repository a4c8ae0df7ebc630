/* Livermore loop 9, integrate predictors. Each row yields a weighted sum of ten of its columns. */
#include "livermore.h"

#define ROWS 50
#define COLUMNS 13
#define PASSES 80

static double table[ROWS * COLUMNS], weight[8];

KERNEL void kernel(void) {
  for (int row = 0; row < ROWS; row++) {
    double *p = &table[row * COLUMNS];
    p[0] = weight[7] * p[12] + weight[6] * p[11] + weight[5] * p[10] + weight[4] * p[9] + weight[3] * p[8] +
           weight[2] * p[7] + weight[1] * p[6] + weight[0] * (p[4] + p[5]) + p[2];
  }
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(table, LENGTH(table), 1);
  fill(weight, LENGTH(weight), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel();
  return differs(checksum(table, LENGTH(table)), 349.740705322662);
}
