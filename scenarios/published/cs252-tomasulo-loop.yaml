summary: Two iterations of a loop overlap while the first load misses
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach; cycles as in Patterson's Berkeley
  CS252 lectures"
notes: The single memory port and the integer unit are our reading of the lecture.
init: {x1: 16, f2: 2.0, mem: {1040: 3.0, 1032: 5.0}}
source: |
  loop: fld    f0, 1024(x1)
        fmul.d f4, f0, f2
        fsd    f4, 1024(x1)
        addi   x1, x1, -8
        bnez   x1, loop
machines:
  - name: cs252-tomasulo-loop
    extends: cs252-tomasulo
    units:
      memory: {count: 1, latency: 1, pipelined: false, serves: [load, store]}
      fmul: {count: 2, latency: 4, pipelined: false}
      integer: {count: 1, latency: 1, serves: [int, branch]}
    stations:
      load: {count: 3}
      store: {count: 3}
      mult: {count: 2, serves: [fmul]}
      integer: {count: 3, serves: [int, branch]}
    memory: {use: scripted, extraCycles: [7]}
expect:
  cs252-tomasulo-loop:
    stages: [allocate, end, write]
    rows:
      - [1, 9, 10]
      - [2, 14, 15]
      - [3, 16, 17]
      - [4, null, null]
      - [5, null, null]
      - [6, 10, 11]
      - [7, 15, 16]
      - [8, 17, 18]
      - [9, null, null]
      - [10, null, null]
    registers: {f0: 5, f4: 10, x1: 0}
