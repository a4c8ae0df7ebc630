summary: A load followed by its use stalls one cycle
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach"
init: {x1: 1024, x5: 1, x7: 6, x9: 8, mem: {1024: 7}}
source: |
  lw  x1, 0(x1)
  sub x4, x1, x5
  and x6, x1, x7
  or  x8, x1, x9
machines:
  - five-stage
expect:
  five-stage:
    cycles: 9
    stages: [fetch, decode, start, memory, write]
    rows:
      - [1, 2, 3, 4, 5]
      - [2, 3, 5, 6, 7]
      - [3, 5, 6, 7, 8]
      - [5, 6, 7, 8, 9]
    registers: {x1: 7, x4: 6, x6: 6, x8: 15}
