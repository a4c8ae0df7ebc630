summary: An add overtakes a multiply that writes the same register
credit: "Shah, Jain, Gupta, Rupesh and Mital, SPSIM: SuperScalar Processor SIMulater, 2018"
init: {x1: 2, x2: 3, x4: 4, x5: 5, x3: 0, x31: 4096}
source: |2
       mul  x3, x1, x2
       add  x3, x4, x5
       add  x4, x5, x3
       add  x6, x5, x4
       add  x11, x12, x12
machines:
  - spsim
expect:
  spsim:
    cycles: 10
    stages: [fetch, allocate, start, memory, write]
    rows:
      - [1, 2, 4, null, 10]
      - [1, 2, 4, null, 5]
      - [2, 3, 6, null, 7]
      - [2, 3, 8, null, 9]
      - [3, 4, 7, null, 8]
    registers: {x3: 9, x4: 14, x6: 19}
