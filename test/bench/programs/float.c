/*
 * The floating-point benchmark: relaxation on a grid larger than the caches, and particles that feel each other only
 * within a cut-off, which makes a branch that depends on the data. ROUNDS sets its length.
 */
#include "start.h"

#define SIDE 256
#define PARTICLES 256

static double grid[SIDE][SIDE];
static struct particle { double x, y, dx, dy; } particles[PARTICLES];

static double fraction(void) { return (int)next_random() / 16777216.0; }

static __attribute__((noinline)) double relax(void) {
  double residual = 0;
  for (int row = 1; row < SIDE - 1; row++) {
    for (int column = 1; column < SIDE - 1; column++) {
      double *cell = &grid[row][column];
      double change = 0.25 * (cell[-SIDE] + cell[SIDE] + cell[-1] + cell[1]) - *cell;
      *cell += 1.5 * change;
      residual += change * change;
    }
  }
  return residual;
}

static __attribute__((noinline)) void move(void) {
  for (struct particle *one = particles; one < particles + PARTICLES; one++) {
    for (struct particle *other = particles; other < particles + PARTICLES; other++) {
      double x = one->x - other->x, y = one->y - other->y, squared = x * x + y * y + 1e-4;
      if (squared > 0.08) continue;
      double force = 1e-6 / __builtin_sqrt(squared);
      one->dx += force * x;
      one->dy += force * y;
    }
    if ((one->x += one->dx) < 0 || one->x > 1) one->dx = -one->dx;
    if ((one->y += one->dy) < 0 || one->y > 1) one->dy = -one->dy;
  }
}

int main(void) {
  for (int index = 0; index < PARTICLES; index++) particles[index] = (struct particle){fraction(), fraction(), 0, 0};
  for (int row = 0; row < SIDE; row++)
    for (int column = 0; column < SIDE; column++) grid[row][column] = fraction();
  double residual = 0;
  for (int round = 0; round < ROUNDS; round++) {
    residual += relax();
    move();
  }
  return !(residual > 0);
}
