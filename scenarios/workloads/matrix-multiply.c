/* Multiplies two integer matrices by inner products. The branches are regular and the multiplications independent. */
#include "random.h"

#define SIZE 36

typedef unsigned matrix[SIZE][SIZE];

static matrix left, right, product;

__attribute__((noinline)) static void multiply(void) {
  for (int row = 0; row < SIZE; row++) {
    for (int column = 0; column < SIZE; column++) {
      unsigned sum = 0;
      for (int step = 0; step < SIZE; step++) sum += left[row][step] * right[step][column];
      product[row][column] = sum;
    }
  }
}

static void apply(matrix factor, const unsigned *vector, unsigned *result) {
  for (int row = 0; row < SIZE; row++) {
    unsigned sum = 0;
    for (int column = 0; column < SIZE; column++) sum += factor[row][column] * vector[column];
    result[row] = sum;
  }
}

/* Freivalds's check: the product must do to a random vector what its two factors do in turn.
   Arithmetic is modulo 2^32, so the vector's elements are odd: an even one could hide an error. */
int main(void) {
  unsigned seed = 1, vector[SIZE], halfway[SIZE], expected[SIZE], actual[SIZE];
  for (int row = 0; row < SIZE; row++) {
    vector[row] = next_random(&seed) | 1;
    for (int column = 0; column < SIZE; column++) {
      left[row][column] = next_random(&seed);
      right[row][column] = next_random(&seed);
    }
  }
  multiply();
  apply(right, vector, halfway);
  apply(left, halfway, expected);
  apply(product, vector, actual);
  for (int row = 0; row < SIZE; row++)
    if (actual[row] != expected[row]) return 1;
  return 0;
}
