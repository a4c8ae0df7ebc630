/* Counts the ways to place eight queens so that none attacks another. Backtracking makes irregular branches. */
#define SIZE 8

/* Which columns, and which diagonals of each slope, hold a queen. */
static char columns[SIZE], rising[2 * SIZE - 1], falling[2 * SIZE - 1];

static void mark(int row, int column, char taken) {
  columns[column] = rising[row + column] = falling[row - column + SIZE - 1] = taken;
}

static int count_from(int row) {
  if (row == SIZE) return 1;
  int solutions = 0;
  for (int column = 0; column < SIZE; column++) {
    if (columns[column] || rising[row + column] || falling[row - column + SIZE - 1]) continue;
    mark(row, column, 1);
    solutions += count_from(row + 1);
    mark(row, column, 0);
  }
  return solutions;
}

/* The problem is known to have 92 solutions. */
int main(void) {
  return count_from(0) != 92;
}
