summary: Forwarding removes the stalls behind an add
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach"
init: {x2: 5, x3: 7, x5: 1, x7: 6, x9: 3, x11: 9}
source: |
  add x1, x2, x3
  sub x4, x1, x5
  and x6, x1, x7
  or  x8, x1, x9
  xor x10, x1, x11
machines:
  - five-stage
expect:
  five-stage:
    cycles: 9
    stages: [fetch, decode, start, memory, write]
    rows:
      - [1, 2, 3, 4, 5]
      - [2, 3, 4, 5, 6]
      - [3, 4, 5, 6, 7]
      - [4, 5, 6, 7, 8]
      - [5, 6, 7, 8, 9]
    registers: {x1: 12, x4: 11, x6: 4, x8: 15, x10: 5}
