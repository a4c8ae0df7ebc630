summary: A five-pass loop with three mispredictions
credit: "Shah, Jain, Gupta, Rupesh and Mital, SPSIM: SuperScalar Processor SIMulater, 2018"
init: {x2: 0, x3: 0, x31: 4096, mem: {4100: 1, 4116: 5}}
source: |2
       lw   x11, 4(x31)
       lw   x12, 20(x31)
  L3:  add  x13, x13, x11
       bne  x13, x12, L3
       add  x13, x13, x12
       add  x13, x13, x12
       add  x13, x13, x12
       add  x13, x13, x12
machines:
  - spsim
expect:
  spsim:
    cycles: 34
    stages: [fetch, allocate, start, memory, write]
    rows:
      - [1, 2, 4, 6, 7]
      - [1, 2, 5, 7, 8]
      - [2, 3, 8, null, 9]
      - [2, 3, 10, null, 11]
      - [10, 11, 13, null, 14]
      - [10, 11, 15, null, 16]
      - [15, 16, 18, null, 19]
      - [15, 16, 20, null, 21]
      - [17, 18, 20, null, 21]
      - [17, 18, 22, null, 23]
      - [19, 20, 22, null, 23]
      - [19, 20, 24, null, 25]
      - [24, 25, 27, null, 28]
      - [24, 25, 29, null, 30]
      - [25, 26, 31, null, 32]
      - [25, 26, 33, null, 34]
    registers: {x13: 25}
