/*
 * The integer benchmark: sorting, a hash table larger than the first-level cache, and a small interpreter. It has
 * branches that are hard to predict, misses at both cache levels, calls and indirect jumps. ROUNDS sets its length.
 */
#include "start.h"

#define ITEMS 6000
#define BUCKETS (1 << 18)
#define PROGRAM_LENGTH 61

static int items[ITEMS];
static unsigned buckets[BUCKETS];
static unsigned char program[PROGRAM_LENGTH];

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

static __attribute__((noinline)) unsigned insert(unsigned key) {
  unsigned place = (key * 2654435761u >> 9) % BUCKETS;
  for (int probes = 0; probes < 4 && buckets[place] != 0 && buckets[place] != key; probes++) place = (place + 1) % BUCKETS;
  unsigned displaced = buckets[place];
  buckets[place] = key;
  return displaced;
}

static __attribute__((noinline)) unsigned interpret(unsigned a, unsigned b) {
  for (int pc = 0; pc < PROGRAM_LENGTH; pc++) {
    switch (program[pc]) {
      case 0: a += b; break;
      case 1: b ^= a >> 3; break;
      case 2: a = a * 5 + 1; break;
      case 3: if (a & 16) pc++; break;
      case 4: b += items[a % ITEMS]; break;
      case 5: a = a << 7 | a >> 25; break;
      default: b -= a;
    }
  }
  return a ^ b;
}

int main(void) {
  unsigned checksum = 0;
  for (int index = 0; index < PROGRAM_LENGTH; index++) program[index] = next_random() % 7;
  for (int round = 0; round < ROUNDS; round++) {
    for (int index = 0; index < ITEMS; index++) items[index] = next_random();
    sort(0, ITEMS - 1);
    for (int index = 1; index < ITEMS; index++) if (items[index - 1] > items[index]) return 1;
    for (int index = 0; index < 12000; index++) checksum += insert(next_random() | 1);
    for (int index = 0; index < 1000; index++) checksum = interpret(checksum, index);
  }
  return checksum == 0;
}
