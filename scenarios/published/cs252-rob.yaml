summary: "The six-instruction example with a reorder buffer: 59 cycles"
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach; cycles as in Patterson's Berkeley
  CS252 lectures"
init: {x2: 1030, x3: 1027, f4: 4.0, mem: {1064: 2.0, 1072: 3.0}}
source: |
  fld    f6, 34(x2)
  fld    f2, 45(x3)
  fmul.d f0, f2, f4
  fsub.d f8, f6, f2
  fdiv.d f10, f0, f6
  fadd.d f6, f8, f2
machines:
  - cs252-rob
expect:
  cs252-rob:
    cycles: 59
    stages: [allocate, end, write, commit]
    rows:
      - [1, 3, 4, 5]
      - [2, 4, 5, 6]
      - [3, 15, 16, 17]
      - [4, 7, 8, 18]
      - [5, 56, 57, 58]
      - [6, 10, 11, 59]
    registers: {f0: 12, f2: 3, f6: 2, f8: -1, f10: 6}
    tables:
      - cycle: 16
        table: registers
        columns: [register, tag]
        having: tag
        rows: [[f0, 3], [f6, 6], [f8, 4], [f10, 5]]
      - {cycle: 16, table: reorderBuffer, columns: [entry, value], having: value, rows: [[3, 12], [4, -1], [6, 2]]}
