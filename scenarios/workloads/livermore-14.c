/* Livermore loop 14, one-dimensional particle in cell.
   It gathers a field, moves the particles and scatters their charge. */
#include "livermore.h"

#define PARTICLES 100
/* A power of two. The grid wraps around at its ends. */
#define CELLS 64
#define PASSES 15

static double start[PARTICLES], position[PARTICLES], speed[PARTICLES], fraction[PARTICLES];
static double cell_edge[PARTICLES], local_field[PARTICLES], local_gradient[PARTICLES];
static double field[CELLS], gradient[CELLS], charge[CELLS + 1];
static int destination[PARTICLES];

static inline void gather(void) {
  for (int k = 0; k < PARTICLES; k++) {
    int cell = (int)start[k];
    speed[k] = position[k] = 0;
    cell_edge[k] = cell;
    local_field[k] = field[cell];
    local_gradient[k] = gradient[cell];
  }
}

static inline void move(double flow) {
  for (int k = 0; k < PARTICLES; k++) {
    speed[k] += local_field[k] + (position[k] - cell_edge[k]) * local_gradient[k];
    double reached = position[k] + speed[k] + flow;
    int cell = (int)reached;
    fraction[k] = reached - cell;
    destination[k] = cell & (CELLS - 1);
    position[k] = destination[k] + fraction[k];
  }
}

/* Two particles may share a cell, so a load here sometimes depends on a recent store. */
static inline void scatter(void) {
  for (int k = 0; k < PARTICLES; k++) {
    charge[destination[k]] += 1 - fraction[k];
    charge[destination[k] + 1] += fraction[k];
  }
}

KERNEL void kernel(double flow) {
  gather();
  move(flow);
  scatter();
}

/* The expected value comes from a native x86-64 build. */
int main(void) {
  fill(start, LENGTH(start), CELLS);
  fill(field, LENGTH(field), 1);
  fill(gradient, LENGTH(gradient), 1);
  for (int pass = 0; pass < PASSES; pass++) kernel(CELLS);
  return differs(checksum(position, LENGTH(position)) + checksum(charge, LENGTH(charge)), 5620.11113520898);
}
