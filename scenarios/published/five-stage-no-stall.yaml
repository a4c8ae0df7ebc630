summary: Independent instructions flow through five stages
credit: "Akram, Hardware Speculation: The Key to High Performance in Modern Processors, Australian National University"
init: {x5: 1, x7: 1024}
source: |
  addi x10, x5, 10
  addi x11, x5, 10
  addi x12, x5, 10
  sw   x10, 4(x7)
  sw   x11, 8(x7)
  sw   x12, 12(x7)
machines:
  - five-stage
expect:
  five-stage:
    cycles: 10
    stages: [fetch, decode, start, memory, write]
    rows:
      - [1, 2, 3, 4, 5]
      - [2, 3, 4, 5, 6]
      - [3, 4, 5, 6, 7]
      - [4, 5, 6, 7, 8]
      - [5, 6, 7, 8, 9]
      - [6, 7, 8, 9, 10]
    registers: {x10: 11, x11: 11, x12: 11}
