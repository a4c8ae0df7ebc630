summary: "Six instructions in order with forwarding: 25 cycles"
credit: Mutlu, Out-of-Order Execution, DataFlow and Load/Store Handling, ETH Zürich, 2020
init: {x1: 1, x2: 2, x3: 3, x4: 4, x5: 5, x6: 6, x7: 7, x8: 8, x9: 9, x10: 10, x11: 11}
source: |
  mul x3, x1, x2
  add x5, x3, x4
  add x7, x2, x6
  add x10, x8, x9
  mul x11, x7, x10
  add x5, x5, x11
machines:
  - mutlu-in-order
expect:
  mutlu-in-order:
    cycles: 25
    stages: [start, write]
    rows:
      - [3, 9]
      - [9, 13]
      - [10, 14]
      - [11, 15]
      - [15, 21]
      - [21, 25]
    registers: {x3: 2, x5: 142, x7: 8, x10: 17, x11: 136}
