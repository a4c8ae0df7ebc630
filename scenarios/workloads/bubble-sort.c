/* Sorts by exchanging neighbours. After an exchange, the next comparison loads what was just stored. */
#include "sorting.h"

#define COUNT 250

static int items[COUNT];

void sort(void) {
  for (int last = COUNT - 1; last > 0; last--) {
    for (int index = 0; index < last; index++) {
      int left = items[index], right = items[index + 1];
      if (left > right) {
        items[index] = right;
        items[index + 1] = left;
      }
    }
  }
}

int main(void) {
  unsigned sum = fill(items, COUNT);
  sort();
  return check(items, COUNT, sum);
}
