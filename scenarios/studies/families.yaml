summary: The six families on every bundled workload, measured warm
programs: [permutations, towers, queens, matrix-multiply, puzzle, quicksort, bubble-sort, tree-sort, interpreter,
  pointer-chase, livermore-01, livermore-02, livermore-03, livermore-04, livermore-05, livermore-06, livermore-07,
  livermore-08, livermore-09, livermore-10, livermore-11, livermore-12, livermore-13, livermore-14]
measure: {warmup: 20000}
machines: [inorder, scoreboard, tomasulo, dispatch-stack, hsp, ooo]
notes: >-
  They share their caches, predictors, latencies, pipeline depth and store rule, and differ in issue discipline and width.
  Add --width N to leave the discipline alone.
