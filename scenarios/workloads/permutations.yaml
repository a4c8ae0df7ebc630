summary: All 5,040 orders of seven items, by recursive calls and short loops
program: permutations.s
