summary: Floating-point latencies, and a store that queues for MEM
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach"
init: {x2: 1024, f6: 2.0, f8: 1.0, mem: {1024: 3.0}}
source: |
  fld    f4, 0(x2)
  fmul.d f0, f4, f6
  fadd.d f2, f0, f8
  fsd    f2, 0(x2)
machines:
  - {name: five-stage-fp-raw, extends: five-stage, core: {memStageShared: true}}
expect:
  five-stage-fp-raw:
    stages: [start, memory, write]
    rows:
      - [3, 4, 5]
      - [5, 12, 13]
      - [12, 16, 17]
      - [null, 17, null]
    registers: {f0: 6, f2: 7, f4: 3}
