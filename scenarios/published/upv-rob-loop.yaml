summary: A speculative loop whose stores write after they commit
credit: Doménech, Duato, López et al., Dynamic and speculative instruction scheduling, Universitat Politècnica de València
init: {x1: 72, f2: 2.0, mem: {1032: 9.0, 1040: 8.0, 1048: 7.0, 1056: 6.0, 1064: 5.0, 1072: 4.0, 1080: 3.0, 1088: 2.0, 1096: 1.0}}
source: |
  loop: fld    f0, 1024(x1)
        fmul.d f4, f0, f2
        fsd    f4, 1024(x1)
        addi   x1, x1, -8
        bnez   x1, loop
machines:
  - upv-rob
expect:
  upv-rob:
    stages: [fetch, allocate, start, memory, write, commit]
    rows:
      - [1, 2, 3, 4, 7, 8]
      - [2, 3, 8, null, 11, 12]
      - [3, 4, 5, 14, null, 13]
      - [4, 5, 6, null, 8, 14]
      - [5, 6, 9, null, 10, 15]
      - [6, 7, 9, 10, 13, null]
      - [7, 8, 14, null, null, null]
      - [8, 9, 10, null, null, null]
      - [9, 10, 11, null, 12, null]
      - [10, 11, 13, null, 14, null]
      - [11, 12, 13, null, null, null]
      - [12, 13, null, null, null, null]
      - [13, 14, 15, null, null, null]
      - [14, 15, 16, null, null, null]
      - [15, 16, null, null, null, null]
    tables:
      - {cycle: 7, table: registers, columns: [register, tag], having: tag, rows: [[f0, 5], [f4, 1], [x1, 3]]}
      - {cycle: 7, table: stations, columns: [station], having: busy, rows: [[e1], [e2], [m1], [l1], [s1]]}
      - {cycle: 7, table: reorderBuffer, columns: [entry], rows: [[0], [1], [2], [3], [4], [5]]}
      - {cycle: 15, table: registers, columns: [register, tag], having: tag, rows: [[f0, 10], [f4, 11], [x1, 13]]}
      - cycle: 15
        table: stations
        columns: [station]
        having: busy
        rows: [[e1], [m1], [m2], [l2], [s1], [s2], [s3]]
      - {cycle: 15, table: reorderBuffer, columns: [entry], rows: [[5], [6], [7], [8], [9], [10], [11], [12], [13]]}
      - {cycle: 7, table: reorderBuffer, columns: [entry, value], having: value, rows: [[0, 1]]}
      - {cycle: 15, table: reorderBuffer, columns: [entry, value], having: value, rows: [[5, 2], [8, 56]]}
