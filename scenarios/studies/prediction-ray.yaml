summary: Backward-taken, a table of last outcomes and their hybrid on a four-stage core, beside Ray's gains
credit: Ray, Branch prediction for a RISC-V processor core, 2022, chapter 3
programs: [permutations, towers, queens, matrix-multiply, puzzle, quicksort, bubble-sort, tree-sort]
machines:
  - {name: not-taken, extends: cv32e40x}
  - {name: backward, extends: cv32e40x, predictor: &backward {use: static, direction: backward}}
  - name: table
    extends: cv32e40x
    predictor: null
    btb: &table {use: btb, sets: 1, ways: 8, kinds: [conditional], allocate: all, counterBits: 1, replacement: random}
  - {name: hybrid, extends: cv32e40x, predictor: {use: chain, children: [*table, *backward]}}
# Of CoreMark's 3,275,819 cycles, the three save 59,454, 185,958 and 193,288.
publishedSpeedUps: {not-taken: 1, backward: 1.018, table: 1.060, hybrid: 1.063}
notes: >-
  The published figures are for CoreMark, from a script that replays a log, and so compare only in their order. The one
  predictor that the thesis built, backward, gains 1.04 on its own test program. It acts at decode and saves one cycle of a
  taken branch's two. The table acts at fetch, and saves both.
