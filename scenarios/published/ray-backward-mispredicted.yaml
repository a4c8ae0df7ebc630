summary: A backward branch is wrongly predicted taken in ID
credit: Ray, Branch prediction for a RISC-V processor core, 2022
source: |
  target: addi x8, x0, 1
          addi x9, x0, 1
  _start: bne  x5, x0, target
          addi x6, x0, 1
machines:
  - {name: backward, extends: cv32e40x, predictor: {direction: backward}}
expect:
  backward:
    stages: [fetch, decode, start, write]
    rows:
      - [1, 2, 3, 4]
      - [4, null, null, null]
    registers: {x6: 1, x8: 0}
    stats: {predictor.flushedCycles: 2, fetch.squashed: 2}
