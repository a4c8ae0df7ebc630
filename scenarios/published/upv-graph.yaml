summary: A load takes over the tag of a register that an add has yet to write
credit: Doménech, Duato, López et al., Dynamic and speculative instruction scheduling, Universitat Politècnica de València
notes: Cells beyond the edge of the published diagram follow from its rules.
init: {f0: 2.0, f2: 3.0, f4: 6.0, f6: 1.0, f8: 4.0, f10: 8.0, mem: {1024: 5.0}}
source: |
  fadd.d f4, f2, f0
  fmul.d f6, f4, f0
  fld    f4, 1024(x0)
  fmul.d f6, f6, f4
machines:
  - upv-tomasulo
expect:
  upv-tomasulo:
    cycles: 19
    stages: [fetch, allocate, start, write]
    rows:
      - [1, 3, 4, 7]
      - [2, 4, 8, 13]
      - [3, 5, 6, 8]
      - [4, 6, 14, 19]
    registers: {f4: 5, f6: 50}
