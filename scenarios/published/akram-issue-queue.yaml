summary: An issue queue lets independent work pass the consumer of a miss
credit: "Akram, Hardware Speculation: The Key to High Performance in Modern Processors, Australian National University"
init: {x1: 44, x2: 11, x3: 33, x4: 7, x5: 15, x6: -7, x7: 345, mem: {44: 666}}
source: |
  lw   x2, 0(x1)
  addi x4, x2, 1
  addi x6, x5, 2
  addi x7, x6, 3
machines:
  - {name: akram-issue-queue-variant, extends: akram-issue-queue, memory: {use: scripted, extraCycles: [4]}}
expect:
  akram-issue-queue-variant:
    cycles: 13
    stages: [fetch, allocate, read, start, write]
    rows:
      - [1, 4, 5, 6, 12]
      - [2, 5, 11, 12, 13]
      - [3, 6, 7, 8, 9]
      - [4, 7, 8, 9, 10]
    registers: {x2: 666, x4: 667, x6: 17, x7: 20}
