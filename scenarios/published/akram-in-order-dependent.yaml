summary: In order, the consumer of a miss holds up independent work
credit: "Akram, Hardware Speculation: The Key to High Performance in Modern Processors, Australian National University"
init: {x1: 44, x2: 11, x3: 33, x4: 7, x5: 15, x6: -7, x7: 345, mem: {44: 666}}
source: |
  lw   x2, 0(x1)
  addi x4, x2, 1
  addi x6, x5, 2
  addi x7, x6, 3
machines:
  - {name: akram-in-order-dependent, extends: akram-in-order, memory: {use: scripted, extraCycles: [4]}}
expect:
  akram-in-order-dependent:
    cycles: 13
    stages: [allocate, start, write]
    rows:
      - [3, 4, 10]
      - [9, 10, 11]
      - [10, 11, 12]
      - [11, 12, 13]
    registers: {x2: 666, x4: 667, x6: 17, x7: 20}
