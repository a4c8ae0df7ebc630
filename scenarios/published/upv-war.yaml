summary: A later load overwrites a register that a multiply has already copied
credit: Doménech, Duato, López et al., Dynamic and speculative instruction scheduling, Universitat Politècnica de València
notes: Cells beyond the edge of the published diagram follow from its rules.
init: {f0: 2.0, f2: 3.0, f4: 6.0, f6: 1.0, f8: 4.0, f10: 8.0, mem: {1024: 5.0}}
source: |
  fmul.d f2, f8, f0
  fmul.d f6, f4, f2
  fld    f4, 1024(x0)
machines:
  - upv-tomasulo
expect:
  upv-tomasulo:
    cycles: 15
    stages: [fetch, allocate, start, write]
    rows:
      - [1, 3, 4, 9]
      - [2, 4, 10, 15]
      - [3, 5, 6, 8]
    registers: {f2: 8, f4: 5, f6: 48}
