summary: Six instructions through a reorder buffer
credit: Doménech, Duato, López et al., Dynamic and speculative instruction scheduling, Universitat Politècnica de València
notes: Cells beyond the edge of the published diagram follow from its rules.
init: {x1: 8, x2: 32, f4: 4.0, mem: {1032: 2.0, 1568: 3.0}}
source: |
  fld    f1, 1024(x1)
  fld    f2, 1536(x2)
  fmul.d f0, f2, f4
  fsub.d f3, f2, f1
  fdiv.d f5, f0, f1
  fadd.d f0, f3, f2
machines:
  - name: upv-rob-six
    extends: upv-rob
    units:
      memory: {count: 1, latency: 2, pipelined: false, serves: [load, store]}
      muldiv: {count: 1, latency: 7, serves: [fmul, fdiv]}
    stations: {l: {count: 2, serves: [load]}, s: {count: 2, serves: [store]}}
expect:
  upv-rob-six:
    cycles: 26
    stages: [fetch, allocate, start, memory, write, commit]
    rows:
      - [1, 2, 3, 4, 6, 7]
      - [2, 3, 4, 6, 8, 9]
      - [3, 4, 9, null, 16, 17]
      - [4, 5, 9, null, 11, 18]
      - [5, 6, 17, null, 24, 25]
      - [6, 7, 12, null, 14, 26]
    registers: {f0: 4, f1: 2, f2: 3, f3: 1, f5: 6}
    tables:
      - {cycle: 16, table: registers, columns: [register, tag], having: tag, rows: [[f0, 5], [f3, 3], [f5, 4]]}
      - {cycle: 16, table: stations, columns: [station], having: busy, rows: [[m2]]}
      - {cycle: 16, table: reorderBuffer, columns: [entry], rows: [[2], [3], [4], [5]]}
      - {cycle: 16, table: reorderBuffer, columns: [entry, value], having: value, rows: [[2, 12], [3, 1], [5, 4]]}
