summary: Two divides share an unpipelined divider
credit: Doménech, Duato, López et al., Dynamic and speculative instruction scheduling, Universitat Politècnica de València
notes: Cells beyond the edge of the published diagram follow from its rules.
init: {f0: 2.0, f2: 3.0, f4: 6.0, f6: 1.0, f8: 4.0, f10: 8.0, mem: {1024: 5.0}}
source: |
  fdiv.d f6, f4, f2
  fdiv.d f12, f10, f8
  fld    f14, 1024(x0)
machines:
  - upv-tomasulo
expect:
  upv-tomasulo:
    cycles: 14
    stages: [fetch, allocate, start, write]
    rows:
      - [1, 3, 4, 9]
      - [2, 4, 9, 14]
      - [3, 5, 6, 8]
    registers: {f6: 2, f12: 2, f14: 5}
