summary: Two sums as first compiled, with load-use stalls
credit: Patterson and Hennessy, Computer Organization and Design
init: {x31: 1024, mem: {1024: 1, 1028: 2, 1032: 3}}
source: |
  lw  x1, 0(x31)
  lw  x2, 4(x31)
  add x3, x1, x2
  sw  x3, 12(x31)
  lw  x4, 8(x31)
  add x5, x1, x4
  sw  x5, 16(x31)
machines:
  - five-stage
expect:
  five-stage:
    cycles: 13
    stages: [fetch, decode, start, memory, write]
    rows:
      - [1, 2, 3, 4, 5]
      - [2, 3, 4, 5, 6]
      - [3, 4, 6, 7, 8]
      - [4, 6, 7, 8, 9]
      - [6, 7, 8, 9, 10]
      - [7, 8, 10, 11, 12]
      - [8, 10, 11, 12, 13]
    registers: {x1: 1, x2: 2, x3: 3, x4: 3, x5: 4}
