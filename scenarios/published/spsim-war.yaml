summary: Renaming removes a write after read
credit: "Shah, Jain, Gupta, Rupesh and Mital, SPSIM: SuperScalar Processor SIMulater, 2018"
notes: The figure draws its last store a cycle early, against its own rules; the rules are followed here.
init: {x2: 0, x3: 0, x31: 4096, mem: {4100: 1, 4104: 2, 4108: 3, 4120: 6, 4124: 7}}
source: |2
       lw   x1, 4(x31)
       lw   x2, 8(x31)
       lw   x3, 12(x31)
       lw   x6, 24(x31)
       lw   x7, 28(x31)
       mul  x4, x1, x2
       mul  x5, x3, x4
       add  x4, x6, x7
       sw   x4, 16(x31)
machines:
  - spsim
expect:
  spsim:
    cycles: 22
    stages: [fetch, allocate, start, memory, write]
    rows:
      - [1, 2, 4, 6, 7]
      - [1, 2, 5, 7, 8]
      - [2, 3, 6, 8, 9]
      - [2, 3, 7, 9, 10]
      - [3, 4, 8, 10, 11]
      - [3, 4, 9, null, 15]
      - [4, 5, 16, null, 22]
      - [4, 5, 12, null, 13]
      - [5, 6, 9, 14, 15]
    registers: {x4: 13, x5: 6}
