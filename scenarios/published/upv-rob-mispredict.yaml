summary: A mispredicted branch flushes at commit, and the committed store survives
credit: Doménech, Duato, López et al., Dynamic and speculative instruction scheduling, Universitat Politècnica de València
notes: The nops stand for the unspecified instructions of the wrong path.
init: {x1: 72, f2: 2.0, mem: {1032: 9.0, 1040: 8.0, 1048: 7.0, 1056: 6.0, 1064: 5.0, 1072: 4.0, 1080: 3.0, 1088: 2.0, 1096: 1.0}}
source: |
  loop: fld    f0, 1024(x1)
        fmul.d f4, f0, f2
        fsd    f4, 1024(x1)
        addi   x1, x1, -8
        bnez   x1, loop
        nop
        nop
        nop
        nop
        nop
        nop
        nop
        nop
        nop
        nop
machines:
  - {name: upv-rob-mispredict, extends: upv-rob, predictor: {direction: never}}
expect:
  upv-rob-mispredict:
    stages: [fetch, allocate, start, memory, write, commit]
    rows:
      - [1, 2, 3, 4, 7, 8]
      - [2, 3, 8, null, 11, 12]
      - [3, 4, 5, 14, null, 13]
      - [4, 5, 6, null, 8, 14]
      - [5, 6, 9, null, 10, 15]
      - [16, null, null, null, null, null]
    tables:
      - {cycle: 15, table: registers, columns: [register, tag], having: tag, rows: []}
      - {cycle: 15, table: stations, columns: [station], having: busy, rows: [[s1]]}
      - {cycle: 15, table: reorderBuffer, columns: [entry], rows: []}
