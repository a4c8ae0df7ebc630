summary: The eight integer workloads
programs: [permutations, towers, queens, matrix-multiply, puzzle, quicksort, bubble-sort, tree-sort]
