/* Sorts by building a binary search tree and reading it in order. Each comparison chooses the next load. */
#include "sorting.h"

#define COUNT 2000

struct node {
  int key;
  struct node *smaller, *larger;
};

static int items[COUNT];
static struct node nodes[COUNT];

static void insert(struct node **link, struct node *fresh) {
  while (*link) link = fresh->key < (*link)->key ? &(*link)->smaller : &(*link)->larger;
  *link = fresh;
}

/* Writes a tree's keys in order, and returns the place after the last. */
static int *flatten(const struct node *tree, int *output) {
  if (!tree) return output;
  output = flatten(tree->smaller, output);
  *output = tree->key;
  return flatten(tree->larger, output + 1);
}

int main(void) {
  unsigned sum = fill(items, COUNT);
  struct node *root = 0;
  for (int index = 0; index < COUNT; index++) {
    nodes[index].key = items[index];
    insert(&root, &nodes[index]);
  }
  if (flatten(root, items) != items + COUNT) return 1;
  return check(items, COUNT, sum);
}
