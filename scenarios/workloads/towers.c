/* The Towers of Hanoi, with each peg held as a stack in memory. Deep recursion exercises the return stack. */
#define DISCS 12

/* discs[0] is the base, which is wider than any disc; discs[height] is the top. */
static struct peg {
  int height, discs[DISCS + 1];
} pegs[3];

static int moves, illegal_moves;

static void move_disc(struct peg *from, struct peg *to) {
  int disc = from->discs[from->height--];
  if (disc >= to->discs[to->height]) illegal_moves++;
  to->discs[++to->height] = disc;
  moves++;
}

__attribute__((noinline)) static void move_tower(int height, struct peg *from, struct peg *to, struct peg *spare) {
  if (height > 1) move_tower(height - 1, from, spare, to);
  move_disc(from, to);
  if (height > 1) move_tower(height - 1, spare, to, from);
}

/* The whole tower must arrive in order, by 2^DISCS - 1 legal moves. */
int main(void) {
  for (int level = 0; level <= DISCS; level++) pegs[0].discs[level] = DISCS + 1 - level;
  pegs[1].discs[0] = pegs[2].discs[0] = DISCS + 1;
  pegs[0].height = DISCS;
  move_tower(DISCS, &pegs[0], &pegs[2], &pegs[1]);
  for (int level = 0; level <= DISCS; level++)
    if (pegs[2].discs[level] != DISCS + 1 - level) return 1;
  return pegs[2].height != DISCS || illegal_moves != 0 || moves != (1 << DISCS) - 1;
}
