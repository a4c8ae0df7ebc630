summary: Renaming with values in the reorder buffer
credit: Yao, answers to problem set 4 of Cornell ECE 4750, 2015
init: {x1: 1, x2: 2, x3: 3, x4: 4, x5: 5, x6: 6, x7: 7, x8: 8, x9: 9}
source: |
  mul x1, x2, x3
  mul x4, x1, x5
  add x6, x7, x8
  mul x1, x2, x5
  add x6, x6, x9
machines:
  - {name: cornell-rename-values, extends: cornell-io2l, core: {rename: rob}}
expect:
  cornell-rename-values:
    stages: [fetch, read, write, commit]
    rows:
      - [0, 2, 7, 8]
      - [1, 6, 11, 12]
      - [2, 4, 6, 13]
      - [3, 5, 10, 14]
      - [4, 7, 9, 15]
    registers: {x1: 10, x4: 30, x6: 24}
    tables:
      - {cycle: 5, table: registers, columns: [register, tag], having: tag, rows: [[x1, 3], [x4, 1], [x6, 4]]}
      - {cycle: 5, table: stations, columns: [tag, Qj], having: Qj, rows: [[1, 0], [4, 2]]}
