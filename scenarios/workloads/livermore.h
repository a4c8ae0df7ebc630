/* What the loops share. Their formulas are the first fourteen of McMahon, "The Livermore Fortran Kernels: A Computer
   Test of the Numerical Performance Range", 1986; their sizes and data are Tagbus's own. */
#include "random.h"

/* Hides a function from its callers' optimiser, which could otherwise drop passes that repeat the same work. */
#define KERNEL __attribute__((noipa)) static

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

static unsigned seed = 1;

/* Fills an array with pseudo-random values from 0 up to the limit. */
static inline void fill(double *values, int count, double limit) {
  for (int index = 0; index < count; index++) values[index] = next_random(&seed) * (limit / (1 << 20));
}

/* Each place has a different weight, so a right value in the wrong place changes the sum. */
static inline double checksum(const double *values, int count) {
  double sum = 0;
  for (int index = 0; index < count; index++) sum = sum * 0.999 + values[index];
  return sum;
}

/* The tolerance allows for fused multiply-adds, which round once where a host without them rounds twice.
   The comparison is negated so that a NaN differs from everything. */
static inline int differs(double actual, double expected) {
  return !(__builtin_fabs(actual - expected) <= 1e-11 * __builtin_fabs(expected));
}
