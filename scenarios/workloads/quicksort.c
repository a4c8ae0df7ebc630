/* Sorts pseudo-random integers by recursive partitioning. The comparisons are hard to predict. */
#include "sorting.h"

#define COUNT 2900

static int items[COUNT];

static void sort(int low, int high) {
  int pivot = items[(low + high) / 2], left = low, right = high;
  while (left <= right) {
    while (items[left] < pivot) left++;
    while (items[right] > pivot) right--;
    if (left <= right) {
      int held = items[left];
      items[left++] = items[right];
      items[right--] = held;
    }
  }
  if (low < right) sort(low, right);
  if (left < high) sort(left, high);
}

int main(void) {
  unsigned sum = fill(items, COUNT);
  sort(0, COUNT - 1);
  return check(items, COUNT, sum);
}
