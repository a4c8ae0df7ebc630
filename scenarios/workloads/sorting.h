/* The input and the check that the three sorts share. */
#include "random.h"

/* Returns the sum of the items, which sorting must not change. */
static inline unsigned fill(int *items, int count) {
  unsigned seed = 1, sum = 0;
  for (int index = 0; index < count; index++) sum += items[index] = next_random(&seed);
  return sum;
}

/* Returns 0 if the items are in order and have the sum that they began with. */
static inline int check(const int *items, int count, unsigned sum) {
  for (int index = 0; index < count; index++) {
    if (index > 0 && items[index - 1] > items[index]) return 1;
    sum -= items[index];
  }
  return sum != 0;
}
