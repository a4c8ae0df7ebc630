summary: "The six-instruction example on the scoreboard: 62 cycles"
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
  - cs252-scoreboard
expect:
  cs252-scoreboard:
    cycles: 62
    stages: [allocate, read, end, write]
    rows:
      - [1, 2, 3, 4]
      - [5, 6, 7, 8]
      - [6, 9, 19, 20]
      - [7, 9, 11, 12]
      - [8, 21, 61, 62]
      - [13, 14, 16, 22]
    registers: {f0: 12, f2: 3, f6: 2, f8: -1, f10: 6}
