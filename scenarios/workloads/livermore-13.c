/* Livermore loop 13, two-dimensional particle in cell.
   Positions become indices, so addresses wait for floating-point results. */
#include "livermore.h"

#define PARTICLES 64
/* A power of two. The grid wraps around at its edges. */
#define SIDE 16
#define PASSES 25

static double x[PARTICLES], y[PARTICLES], x_speed[PARTICLES], y_speed[PARTICLES];
static double x_field[SIDE * SIDE], y_field[SIDE * SIDE], charge[SIDE * SIDE];
static double x_drift[SIDE], y_drift[SIDE];
static int deposit_column[SIDE], deposit_row[SIDE];

static inline int wrap(int position) {
  return position & (SIDE - 1);
}

KERNEL void kernel(void) {
  for (int k = 0; k < PARTICLES; k++) {
    int cell = wrap((int)y[k]) * SIDE + wrap((int)x[k]);
    x_speed[k] += x_field[cell];
    y_speed[k] += y_field[cell];
    x[k] += x_speed[k];
    y[k] += y_speed[k];
    int column = wrap((int)x[k]), row = wrap((int)y[k]);
    x[k] += x_drift[column];
    y[k] += y_drift[row];
    charge[deposit_row[row] * SIDE + deposit_column[column]] += 1;
  }
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(x, LENGTH(x), SIDE);
  fill(y, LENGTH(y), SIDE);
  fill(x_field, LENGTH(x_field), 1);
  fill(y_field, LENGTH(y_field), 1);
  fill(x_drift, LENGTH(x_drift), 1);
  fill(y_drift, LENGTH(y_drift), 1);
  for (int index = 0; index < SIDE; index++) {
    deposit_column[index] = wrap(index + next_random(&seed) % 2);
    deposit_row[index] = wrap(index + next_random(&seed) % 2);
  }
  for (int pass = 0; pass < PASSES; pass++) kernel();
  double sum = checksum(x, LENGTH(x)) + checksum(y, LENGTH(y)) + checksum(charge, LENGTH(charge));
  return differs(sum, 25432.617679179);
}
