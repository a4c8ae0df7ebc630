summary: Nested loops
credit: "Shah, Jain, Gupta, Rupesh and Mital, SPSIM: SuperScalar Processor SIMulater, 2018"
notes: The figure draws its last store a cycle early, against its own rules; the rules are followed here.
init: {x2: 0, x3: 0, x31: 4096, mem: {4100: 1, 4104: 3}}
source: |2
       lw   x1, 4(x31)
       lw   x2, 4(x31)
       lw   x5, 8(x31)
       lw   x3, 0(x31)
       lw   x4, 4(x31)
  L6:  lw   x1, 4(x31)
  L7:  add  x3, x3, x4
       add  x1, x1, x4
       bne  x1, x5, L7
       add  x2, x2, x4
       bne  x2, x5, L6
       sw   x3, 24(x31)
machines:
  - spsim
expect:
  spsim:
    cycles: 40
    stages: [fetch, allocate, start, memory, write]
    rows:
      - [1, 2, 4, 6, 7]
      - [1, 2, 5, 7, 8]
      - [2, 3, 6, 8, 9]
      - [2, 3, 7, 9, 10]
      - [3, 4, 8, 10, 11]
      - [3, 4, 9, 11, 12]
      - [4, 5, 12, null, 13]
      - [4, 5, 13, null, 14]
      - [5, 6, 15, null, 16]
      - [15, 16, 18, null, 19]
      - [15, 16, 18, null, 19]
      - [16, 17, 20, null, 21]
      - [16, 17, 19, null, 20]
      - [17, 18, 21, null, 22]
      - [21, 22, 24, 26, 27]
      - [21, 22, 24, null, 25]
      - [22, 23, 28, null, 29]
      - [22, 23, 30, null, 31]
      - [30, 31, 33, null, 34]
      - [30, 31, 33, null, 34]
      - [31, 32, 35, null, 36]
      - [31, 32, 34, null, 35]
      - [32, 33, 36, null, 37]
      - [32, 33, 35, 39, 40]
