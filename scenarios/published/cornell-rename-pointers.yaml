summary: Renaming with a physical register file and a free list
credit: Yao, answers to problem set 4 of Cornell ECE 4750, 2015
notes: The source has nine architectural registers, so its p9 to p13 are p31 to p35 here. It shows the start of a
  cycle, and we the end of the one before.
init: {x1: 1, x2: 2, x3: 3, x4: 4, x5: 5, x6: 6, x7: 7, x8: 8, x9: 9}
source: |
  mul x1, x2, x3
  mul x4, x1, x5
  add x6, x7, x8
  mul x1, x2, x5
  add x6, x6, x9
machines:
  - name: cornell-rename-pointers
    extends: cornell-io2l
    core: {rename: {spareIntegerRegisters: 5, spareFloatRegisters: 1}}
expect:
  cornell-rename-pointers:
    stages: [fetch, read, write, commit]
    rows:
      - [0, 2, 7, 8]
      - [1, 6, 11, 12]
      - [2, 4, 6, 13]
      - [3, 5, 10, 14]
      - [4, 7, 9, 15]
    registers: {x1: 10, x4: 30, x6: 24}
    tables:
      - cycle: 5
        table: renamed
        columns: [physical, previous]
        rows: [[p31, p0], [p32, p3], [p33, p5], [p34, p31], [p35, p33]]
      - {cycle: 5, table: freeList, columns: [free], rows: [[""], [pf32]]}
      - {cycle: 8, table: freeList, columns: [free], rows: [[p0], [pf32]]}
      - {cycle: 12, table: freeList, columns: [free], rows: [[p0 p3], [pf32]]}
      - {cycle: 13, table: freeList, columns: [free], rows: [[p0 p3 p5], [pf32]]}
      - {cycle: 14, table: freeList, columns: [free], rows: [[p0 p3 p5 p31], [pf32]]}
      - {cycle: 15, table: freeList, columns: [free], rows: [[p0 p3 p5 p31 p33], [pf32]]}
