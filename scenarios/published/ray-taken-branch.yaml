summary: A taken branch costs two cycles in four stages
credit: Ray, Branch prediction for a RISC-V processor core, 2022
init: {x5: 1}
source: |2
          bne  x5, x0, target
          addi x6, x0, 1
          addi x7, x0, 1
  target: addi x8, x0, 1
          addi x9, x0, 1
          addi x10, x0, 1
machines:
  - cv32e40x
expect:
  cv32e40x:
    stages: [fetch, decode, start, write]
    rows:
      - [1, 2, 3, 4]
      - [4, 5, 6, null]
      - [5, 6, null, null]
      - [6, null, null, null]
    stats: {predictor.flushedCycles: 2, fetch.squashed: 2}
