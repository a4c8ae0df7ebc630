summary: The stations when only the first load has written
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach"
notes: The book draws the state without cycles. A load latency of 4, our choice, makes it occur after cycle 6; the
  rows follow from the rules.
init: {x2: 1024, x3: 1028, f4: 4.0, mem: {1056: 2.0, 1072: 3.0}}
source: |
  fld    f6, 32(x2)
  fld    f2, 44(x3)
  fmul.d f0, f2, f4
  fsub.d f8, f2, f6
  fdiv.d f10, f0, f6
  fadd.d f6, f8, f2
machines:
  - {name: hp-tomasulo-snapshot, extends: cs252-tomasulo, units: {load: {count: 3, latency: 4}}}
expect:
  hp-tomasulo-snapshot:
    cycles: 59
    stages: [allocate, end, write]
    rows:
      - [1, 5, 6]
      - [2, 6, 7]
      - [3, 17, 18]
      - [4, 9, 10]
      - [5, 58, 59]
      - [6, 12, 13]
    registers: {f0: 12, f2: 3, f6: 4, f8: 1, f10: 6}
    tables:
      - cycle: 6
        table: registers
        columns: [register, tag]
        having: tag
        rows: [[f0, mult1], [f2, load2], [f6, add2], [f8, add1], [f10, mult2]]
      - cycle: 6
        table: stations
        columns: [station, Vk, Qj, Qk, A]
        having: busy
        rows: [[load2, null, null, null, 1072], [add1, 2, load2, null, null], [add2, null, add1, load2, null], [mult1, 4, load2, null, null], [mult2, 2, mult1, null, null]]
