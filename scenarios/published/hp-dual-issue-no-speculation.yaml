summary: "A dual-issue loop without speculation: the third branch executes in cycle 19"
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach"
init: {x1: 1024, x3: 4, mem: {1024: 1, 1032: 2, 1040: 3}}
source: |
  loop: ld   x2, 0(x1)
        addi x2, x2, 1
        sd   x2, 0(x1)
        addi x1, x1, 8
        bne  x2, x3, loop
machines:
  - hp-dual-issue
expect:
  hp-dual-issue:
    cycles: 19
    stages: [allocate, start, memory, write]
    rows:
      - [1, 2, 3, 4]
      - [1, 5, null, 6]
      - [2, 3, 7, null]
      - [2, 3, null, 4]
      - [3, 7, null, null]
      - [4, 8, 9, 10]
      - [4, 11, null, 12]
      - [5, 9, 13, null]
      - [5, 8, null, 9]
      - [6, 13, null, null]
      - [7, 14, 15, 16]
      - [7, 17, null, 18]
      - [8, 15, 19, null]
      - [8, 14, null, 15]
      - [9, 19, null, null]
    registers: {x1: 1048, x2: 4}
