summary: Loads take fresh registers, and a store gives the old one back
credit: Grohoski, Machine Organization of the IBM RISC System/6000 Processor, 1990, Table 1 and Figure 6
notes: The figure's steps a to g are cycles 4 to 10.
init: {a0: 1024, a1: 2048}
source: |
  fadd.d f3, f2, f1
  fsd    f3, 0(a0)
  fld    f3, 0(a1)
  fmul.d f6, f3, f1
  fsub.d f2, f6, f2
  fld    f3, 8(a1)
machines:
  - {name: america, extends: america, caches: null, memory: {latencyCycles: 0}}
expect:
  america:
    stages: [read, start, memory]
    rows:
      - [5, null, null]
      - [null, 4, 7]
      - [null, 5, null]
      - [6, null, null]
      - [8, null, null]
      - [null, 6, null]
    tables:
      - cycle: 4
        table: registerQueues
        columns: [queue, registers]
        rows: [[free list, p32 p33 p34 p35 p36 p37 p38 p39], [PTRQ, ""]]
      - {cycle: 4, table: floatDecode, columns: [registers, LC, SC], rows: [[p3 p2 p1, 0, 1]]}
      - {cycle: 4, table: pendingStores, columns: [registers, give back], rows: [[p3, false]]}
      - cycle: 5
        table: registerQueues
        columns: [queue, registers]
        rows: [[free list, p33 p34 p35 p36 p37 p38 p39], [PTRQ, p3]]
      - {cycle: 5, table: floatDecode, columns: [registers, LC, SC], rows: [[p6 p32 p1, 0, 0]]}
      - cycle: 6
        table: registerQueues
        columns: [queue, registers]
        rows: [[free list, p34 p35 p36 p37 p38 p39], [PTRQ, p32]]
      - {cycle: 6, table: floatDecode, columns: [registers, LC, SC], rows: [[p2 p6 p2, 1, 0]]}
      - {cycle: 6, table: pendingStores, columns: [registers, give back], rows: [[p3, true]]}
      - cycle: 7
        table: registerQueues
        columns: [queue, registers]
        rows: [[free list, p34 p35 p36 p37 p38 p39 p3], [PTRQ, p32]]
      - {cycle: 7, table: pendingStores, columns: [registers, give back], rows: []}
      - cycle: 8
        table: registerQueues
        columns: [queue, registers]
        rows: [[free list, p34 p35 p36 p37 p38 p39 p3], [PTRQ, p32]]
      - cycle: 9
        table: registerQueues
        columns: [queue, registers]
        rows: [[free list, p34 p35 p36 p37 p38 p39 p3 p32], [PTRQ, ""]]
      - {cycle: 9, table: renameMap, columns: [register, physical], rows: [[f3, p33]]}
