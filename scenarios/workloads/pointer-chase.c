/* Follows a linked cycle through 2 MiB. Each address comes from the load before it, so no two misses overlap. */
#define NODES 32768u
#define LAPS 4

/* A node fills a 64-byte cache line, so that one miss never brings in another node. */
static struct __attribute__((aligned(64))) node {
  struct node *next;
  unsigned value;
} nodes[NODES];

/* Modulo a power of two, a linear congruential step whose multiplier is 1 modulo 4 and whose increment is odd
   visits every number once (Hull and Dobell's theorem). It scatters the cycle for less work than a shuffle. */
static unsigned successor(unsigned index) {
  return (index * 20077 + 12345) % NODES;
}

/* Whole laps end where they began, and each adds up 0 + 1 + ... + (NODES - 1). */
int main(void) {
  for (unsigned index = 0; index < NODES; index++) {
    nodes[index].next = &nodes[successor(index)];
    nodes[index].value = index;
  }
  const struct node *node = nodes;
  unsigned sum = 0;
  for (unsigned step = 0; step < LAPS * NODES; step++) {
    sum += node->value;
    node = node->next;
  }
  return node != nodes || sum != LAPS * (NODES * (NODES - 1) / 2);
}
