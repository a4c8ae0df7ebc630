summary: A load waits for a store to its address
credit: "Shah, Jain, Gupta, Rupesh and Mital, SPSIM: SuperScalar Processor SIMulater, 2018"
init: {x2: 0, x3: 0, x31: 4096, mem: {4144: 5267, 4148: 3333, 4320: 3535}}
source: |2
       mul  x5, x0, x0
       lw   x6, 224(x31)
       sw   x5, 52(x31)
       lw   x7, 52(x31)
machines:
  - spsim
expect:
  spsim:
    cycles: 13
    stages: [fetch, allocate, start, memory, write]
    rows:
      - [1, 2, 4, null, 10]
      - [1, 2, 4, 6, 7]
      - [2, 3, 5, 11, 12]
      - [2, 3, 6, 12, 13]
    registers: {x6: 3535, x7: 0}
