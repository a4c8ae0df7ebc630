summary: A dual-issue floating-point loop held back by its one integer unit
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach"
init: {x1: 1040, x2: 1016, f2: 0.5, mem: {1024: 1.0, 1032: 2.0, 1040: 3.0}}
source: |
  loop: fld    f0, 0(x1)
        fadd.d f4, f0, f2
        fsd    f4, 0(x1)
        addi   x1, x1, -8
        bne    x1, x2, loop
machines:
  - name: hp-dual-issue-fp-loop
    extends: hp-dual-issue
    core: {buses: 1}
    units: {integer: {count: 1, latency: 1, serves: [address, int, branch]}}
expect:
  hp-dual-issue-fp-loop:
    cycles: 19
    stages: [allocate, start, memory, write]
    rows:
      - [1, 2, 3, 4]
      - [1, 5, null, 8]
      - [2, 3, 9, null]
      - [2, 4, null, 5]
      - [3, 6, null, null]
      - [4, 7, 8, 9]
      - [4, 10, null, 13]
      - [5, 8, 14, null]
      - [5, 9, null, 10]
      - [6, 11, null, null]
      - [7, 12, 13, 14]
      - [7, 15, null, 18]
      - [8, 13, 19, null]
      - [8, 14, null, 15]
      - [9, 16, null, null]
    registers: {f0: 1, f4: 1.5, x1: 1016}
