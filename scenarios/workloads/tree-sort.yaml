summary: Sort of 2,000 integers through a binary tree, where each comparison chooses the next load
program: tree-sort.s
