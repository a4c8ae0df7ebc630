summary: "The same out of order: 20 cycles"
credit: Mutlu, Out-of-Order Execution, DataFlow and Load/Store Handling, ETH Zürich, 2020
notes: The lecture calls the adder stations a, b, c, d and the multiplier stations x, y, z, t.
init: {x1: 1, x2: 2, x3: 3, x4: 4, x5: 5, x6: 6, x7: 7, x8: 8, x9: 9, x10: 10, x11: 11}
source: |
  mul x3, x1, x2
  add x5, x3, x4
  add x7, x2, x6
  add x10, x8, x9
  mul x11, x7, x10
  add x5, x5, x11
machines:
  - mutlu-tomasulo
expect:
  mutlu-tomasulo:
    cycles: 20
    stages: [fetch, allocate, start, end, write]
    rows:
      - [1, 2, 3, 8, 9]
      - [2, 3, 9, 12, 13]
      - [3, 4, 5, 8, 9]
      - [4, 5, 6, 9, 10]
      - [5, 6, 10, 15, 16]
      - [6, 7, 16, 19, 20]
    registers: {x3: 2, x5: 142, x7: 8, x10: 17, x11: 136}
    tables:
      - cycle: 7
        table: registers
        columns: [register, tag]
        having: tag
        rows: [[x3, mul1], [x5, add4], [x7, add2], [x10, add3], [x11, mul2]]
      - cycle: 7
        table: stations
        columns: [station, Vj, Qj, Vk, Qk]
        having: busy
        rows: [[add1, null, mul1, 4, null], [add2, 2, null, 6, null], [add3, 8, null, 9, null], [add4, null, add1, null, mul2], [mul1, 1, null, 2, null], [mul2, null, add2, null, add3]]
