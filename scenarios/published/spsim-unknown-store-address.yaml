summary: A store with no address blocks a load
credit: "Shah, Jain, Gupta, Rupesh and Mital, SPSIM: SuperScalar Processor SIMulater, 2018"
init: {x3: 99, x2: 0, x31: 4096, mem: {4116: 220, 4316: 22}}
source: |2
       lw   x1, 20(x31)
       add  x2, x1, x31
       sw   x3, 0(x2)
       lw   x4, 220(x31)
machines:
  - spsim
expect:
  spsim:
    cycles: 14
    stages: [fetch, allocate, start, memory, write]
    rows:
      - [1, 2, 4, 6, 7]
      - [1, 2, 8, null, 9]
      - [2, 3, 10, 12, 13]
      - [2, 3, 5, 13, 14]
    registers: {x4: 99}
