summary: The earlier of two writes to a register arrives last, and is dropped
credit: Doménech, Duato, López et al., Dynamic and speculative instruction scheduling, Universitat Politècnica de València
notes: Cells beyond the edge of the published diagram follow from its rules.
init: {f0: 2.0, f2: 3.0, f4: 6.0, f6: 1.0, f8: 4.0, f10: 8.0, mem: {1024: 5.0}}
source: |
  fmul.d f2, f4, f0
  fadd.d f2, f6, f0
  fdiv.d f4, f8, f10
machines:
  - upv-tomasulo
expect:
  upv-tomasulo:
    cycles: 11
    stages: [fetch, allocate, start, write]
    rows:
      - [1, 3, 4, 9]
      - [2, 4, 5, 8]
      - [3, 5, 6, 11]
    registers: {f2: 3, f4: 0.5}
