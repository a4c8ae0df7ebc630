summary: "The six-instruction example under Tomasulo's algorithm: 57 cycles"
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
  - cs252-tomasulo
expect:
  cs252-tomasulo:
    cycles: 57
    stages: [allocate, end, write]
    rows:
      - [1, 3, 4]
      - [2, 4, 5]
      - [3, 15, 16]
      - [4, 7, 8]
      - [5, 56, 57]
      - [6, 10, 11]
    registers: {f0: 12, f2: 3, f6: 2, f8: -1, f10: 6}
    tables:
      - cycle: 4
        table: registers
        columns: [register, tag]
        having: tag
        rows: [[f0, mult1], [f2, load2], [f8, add1]]
      - {cycle: 4, table: stations, columns: [station], having: busy, rows: [[load2], [add1], [mult1]]}
      - cycle: 8
        table: registers
        columns: [register, tag]
        having: tag
        rows: [[f0, mult1], [f6, add2], [f10, mult2]]
      - {cycle: 8, table: stations, columns: [station], having: busy, rows: [[add2], [mult1], [mult2]]}
