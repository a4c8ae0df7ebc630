/* Sorts pseudo-random integers by recursive partitioning. The comparisons are hard to predict. */
#define COUNT 3000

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

/* Returns 0 if the result is in order and has the sum that it began with. */
int main(void) {
  unsigned seed = 1, sum = 0;
  for (int index = 0; index < COUNT; index++) {
    seed = seed * 1664525u + 1013904223u;
    sum += items[index] = seed >> 12;
  }
  sort(0, COUNT - 1);
  for (int index = 0; index < COUNT; index++) {
    if (index > 0 && items[index - 1] > items[index]) return 1;
    sum -= items[index];
  }
  return sum != 0;
}
