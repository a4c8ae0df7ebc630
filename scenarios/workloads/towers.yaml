summary: The Towers of Hanoi with 12 discs, with deep recursion and stacks in memory
program: towers.s
