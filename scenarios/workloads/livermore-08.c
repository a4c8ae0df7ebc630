/* Livermore loop 8, alternating direction implicit integration. A large body advances three coupled fields. */
#include "livermore.h"

#define ROWS 32
#define COLUMNS 4
#define FIELDS 3
#define PASSES 35

static double before[FIELDS][ROWS * COLUMNS], after[FIELDS][ROWS * COLUMNS];
static double slope[FIELDS][ROWS], coupling[FIELDS][FIELDS];

static inline void differentiate(int field, int row, int cell) {
  slope[field][row] = before[field][cell + COLUMNS] - before[field][cell - COLUMNS];
}

static inline void advance(int field, int row, int cell, double sigma) {
  const double *u = &before[field][cell], *a = coupling[field];
  double curvature = u[1] - 2 * u[0] + u[-1];
  after[field][cell] = u[0] + a[0] * slope[0][row] + a[1] * slope[1][row] + a[2] * slope[2][row] + sigma * curvature;
}

KERNEL void kernel(double sigma) {
  for (int column = 1; column < COLUMNS - 1; column++) {
    for (int row = 1; row < ROWS - 1; row++) {
      int cell = row * COLUMNS + column;
      differentiate(0, row, cell);
      differentiate(1, row, cell);
      differentiate(2, row, cell);
      advance(0, row, cell, sigma);
      advance(1, row, cell, sigma);
      advance(2, row, cell, sigma);
    }
  }
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  for (int field = 0; field < FIELDS; field++) {
    fill(before[field], ROWS * COLUMNS, 1);
    fill(coupling[field], FIELDS, 0.5);
  }
  for (int pass = 0; pass < PASSES; pass++) kernel(0.25);
  double sum = 0;
  for (int field = 0; field < FIELDS; field++) sum += checksum(after[field], ROWS * COLUMNS);
  return differs(sum, 89.6251746660819);
}
