/* Finds every way to pack six 2 x 2 x 1 blocks and three unit cubes into a 3 x 3 x 3 box: the Slothouber-Graatsma
   puzzle. The search is made of short loops that end early at unpredictable places. */

/* The box lies in the corner of a 4 x 4 x 4 grid. The other cells are walls, so no piece needs a bounds test. */
enum { X = 1, Y = 4, Z = 16, CELLS = 64, CENTRE = X + Y + Z, LAST = 2 * CENTRE };
enum { EMPTY, BLOCK, CUBE, WALL };

#define SHAPES 4

/* Each way that a piece can lie, as offsets from its first cell. */
static const struct shape {
  int piece, size, offsets[4];
} shapes[SHAPES] = {
  {BLOCK, 4, {0, X, Y, X + Y}},
  {BLOCK, 4, {0, X, Z, X + Z}},
  {BLOCK, 4, {0, Y, Z, Y + Z}},
  {CUBE, 1, {0}},
};

static char grid[CELLS];
static int unused[] = {[BLOCK] = 6, [CUBE] = 3};
static int packings, cubes_at_centre;

static int fits(const struct shape *shape, int cell) {
  for (int part = 1; part < shape->size; part++)
    if (grid[cell + shape->offsets[part]] != EMPTY) return 0;
  return 1;
}

static void paint(const struct shape *shape, int cell, char content) {
  for (int part = 0; part < shape->size; part++) grid[cell + shape->offsets[part]] = content;
}

/* Some piece must begin at the first empty cell, so trying each shape there finds each packing once. */
static void pack(int cell) {
  while (cell <= LAST && grid[cell] != EMPTY) cell++;
  if (cell > LAST) {
    packings++;
    cubes_at_centre += grid[CENTRE] == CUBE;
    return;
  }
  for (const struct shape *shape = shapes; shape < shapes + SHAPES; shape++) {
    if (unused[shape->piece] == 0 || !fits(shape, cell)) continue;
    unused[shape->piece]--;
    paint(shape, cell, shape->piece);
    pack(cell + 1);
    paint(shape, cell, EMPTY);
    unused[shape->piece]++;
  }
}

/* The puzzle is known to have one solution, with the cubes on a diagonal through the centre.
   There are four such diagonals, and the blocks wind around each in two ways. */
int main(void) {
  for (int cell = 0; cell < CELLS; cell++)
    if (cell / X % 4 == 3 || cell / Y % 4 == 3 || cell / Z == 3) grid[cell] = WALL;
  pack(0);
  return packings != 8 || cubes_at_centre != 8;
}
