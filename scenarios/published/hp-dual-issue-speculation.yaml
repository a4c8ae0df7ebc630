summary: "The same loop with speculation: the third branch executes in cycle 13"
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach"
init: {x1: 1024, x3: 4, mem: {1024: 1, 1032: 2, 1040: 3}}
source: |
  loop: ld   x2, 0(x1)
        addi x2, x2, 1
        sd   x2, 0(x1)
        addi x1, x1, 8
        bne  x2, x3, loop
machines:
  - hp-dual-issue-rob
expect:
  hp-dual-issue-rob:
    cycles: 14
    stages: [allocate, start, memory, write, commit]
    rows:
      - [1, 2, 3, 4, 5]
      - [1, 5, null, 6, 7]
      - [2, 3, null, null, 7]
      - [2, 3, null, 4, 8]
      - [3, 7, null, null, 8]
      - [4, 5, 6, 7, 9]
      - [4, 8, null, 9, 10]
      - [5, 6, null, null, 10]
      - [5, 6, null, 7, 11]
      - [6, 10, null, null, 11]
      - [7, 8, 9, 10, 12]
      - [7, 11, null, 12, 13]
      - [8, 9, null, null, 13]
      - [8, 9, null, 10, 14]
      - [9, 13, null, null, 14]
    registers: {x1: 1048, x2: 4}
