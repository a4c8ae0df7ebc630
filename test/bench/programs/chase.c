/* A pointer chase through 16 MiB, so that each step waits for main memory. ROUNDS sets its length. */
#include "start.h"

#define LINKS (1 << 18)

static struct __attribute__((aligned(64))) link { struct link *next; unsigned value; } links[LINKS];

int main(void) {
  /* A linear congruence of full period visits every link, in an order that no stride predicts. */
  for (unsigned index = 0; index < LINKS; index++) links[index] = (struct link){&links[(index * 20077 + 12345) % LINKS], index};
  struct link *link = links;
  unsigned checksum = 1;
  for (int step = 0; step < ROUNDS * LINKS; step++) {
    checksum = (checksum ^ link->value) + (checksum >> 3);
    link = link->next;
  }
  return checksum == 0;
}
