summary: "The same with the branch taken: finished work is dropped"
credit: "Akram, Hardware Speculation: The Key to High Performance in Modern Processors, Australian National University"
init: {x1: 44, x2: 11, x3: 33, x4: 7, x5: 15, x6: -7, x7: 345, mem: {44: 666}}
source: |2
        lw   x2, 0(x1)
        bnez x2, skip
        addi x2, x5, 2
        addi x7, x2, 3
        add  x4, x2, x7
  skip:
machines:
  - {name: akram-rob-mispredict, extends: akram-rob, memory: {use: scripted, extraCycles: [4]}}
expect:
  akram-rob-mispredict:
    stages: [fetch, allocate, read, start, write, commit]
    rows:
      - [1, 5, 6, 7, 13, 14]
      - [2, 6, 12, 13, 14, 15]
    registers: {x2: 666, x4: 7, x7: 345}
