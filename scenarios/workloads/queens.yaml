summary: All 92 solutions of the eight queens problem, by backtracking
program: queens.s
