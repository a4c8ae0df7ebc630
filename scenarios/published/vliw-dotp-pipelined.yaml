summary: "The dot product with software pipelining: one cycle for two elements, on all eight units"
credit: "Mérigot, Parallélisme d'instructions : processeurs superscalaires et VLIW, lecture slides, the C6x dot product"
notes: >-
  RISC-V has no packed multiply, so mul and mulh stand for the two halves: they keep the dependences, not the values.
  The lecture leaves its counter at 100, although a pass now covers two elements.
  Its branch tests a counter that starts seven lower; here the counter keeps its true value and the branch looks ahead.
source: |
  count:    li    x12, 50
  clear:    li    x13, 0
  clearHi:  li    x14, 0
  loadA:    lw    x5, 0(x10)
  stepA:    addi  x10, x10, 4
  loadB:    lw    x6, 0(x11)
  stepB:    addi  x11, x11, 4
  multiply: mul   x7, x5, x6
  high:     mulh  x28, x5, x6
  sum:      add   x13, x13, x7
  sumHi:    add   x14, x14, x28
  down:     addi  x12, x12, -1
  again:    bnez  x12, loadA
  total:    add   x15, x13, x14
            .data
  a:        .fill 50, 4, 3
  b:        .fill 50, 4, 7
init: {x10: a, x11: b}
schedule: |
  .schedule vliw
  .latency int=1 mul=2 load=5 jump=6
      addi x12, x0, 50                      on S1 carries count
   || addi x13, x0, 0                       on L1 carries clear
   || addi x14, x0, 0                       on L2 carries clearHi
  # The prologue starts seven passes.
      lw x5, 0(x10)                         on D1 carries loadA, stepA
   || lw x6, 0(x11)                         on D2 carries loadB, stepB
      addi x12, x12, -1                     on S1 carries down
   || lw x5, 0(x10)                         on D1 carries loadA, stepA
   || lw x6, 0(x11)                         on D2 carries loadB, stepB
      bne x12, x0, loop ahead 0..7 by down  on S2 carries again
   || addi x12, x12, -1                     on S1 carries down
   || lw x5, 0(x10)                         on D1 carries loadA, stepA
   || lw x6, 0(x11)                         on D2 carries loadB, stepB
      bne x12, x0, loop ahead 0..7 by down  on S2 carries again
   || addi x12, x12, -1                     on S1 carries down
   || lw x5, 0(x10)                         on D1 carries loadA, stepA
   || lw x6, 0(x11)                         on D2 carries loadB, stepB
      bne x12, x0, loop ahead 0..7 by down  on S2 carries again
   || addi x12, x12, -1                     on S1 carries down
   || lw x5, 0(x10)                         on D1 carries loadA, stepA
   || lw x6, 0(x11)                         on D2 carries loadB, stepB
      mul x7, x5, x6                        on M1 carries multiply
   || mulh x28, x5, x6                      on M2 carries high
   || bne x12, x0, loop ahead 0..7 by down  on S2 carries again
   || addi x12, x12, -1                     on S1 carries down
   || lw x5, 0(x10)                         on D1 carries loadA, stepA
   || lw x6, 0(x11)                         on D2 carries loadB, stepB
      mul x7, x5, x6                        on M1 carries multiply
   || mulh x28, x5, x6                      on M2 carries high
   || bne x12, x0, loop ahead 0..7 by down  on S2 carries again
   || addi x12, x12, -1                     on S1 carries down
   || lw x5, 0(x10)                         on D1 carries loadA, stepA
   || lw x6, 0(x11)                         on D2 carries loadB, stepB
  loop:
      add x13, x13, x7                      on L1 carries sum
   || add x14, x14, x28                     on L2 carries sumHi
   || mul x7, x5, x6                        on M1 carries multiply
   || mulh x28, x5, x6                      on M2 carries high
   || bne x12, x0, loop ahead 0..7 by down  on S2 carries again
   || addi x12, x12, -1                     on S1 carries down
   || lw x5, 0(x10)                         on D1 carries loadA, stepA
   || lw x6, 0(x11)                         on D2 carries loadB, stepB
  # The epilogue finishes the last seven.
      add x13, x13, x7                      on L1 carries sum
   || add x14, x14, x28                     on L2 carries sumHi
   || mul x7, x5, x6                        on M1 carries multiply
   || mulh x28, x5, x6                      on M2 carries high
   || bne x12, x0, loop ahead 0..7 by down  on S2 carries again
   || addi x12, x12, -1                     on S1 carries down
      add x13, x13, x7                      on L1 carries sum
   || add x14, x14, x28                     on L2 carries sumHi
   || mul x7, x5, x6                        on M1 carries multiply
   || mulh x28, x5, x6                      on M2 carries high
   || bne x12, x0, loop ahead 0..7 by down  on S2 carries again
      add x13, x13, x7                      on L1 carries sum
   || add x14, x14, x28                     on L2 carries sumHi
   || mul x7, x5, x6                        on M1 carries multiply
   || mulh x28, x5, x6                      on M2 carries high
      add x13, x13, x7                      on L1 carries sum
   || add x14, x14, x28                     on L2 carries sumHi
   || mul x7, x5, x6                        on M1 carries multiply
   || mulh x28, x5, x6                      on M2 carries high
      add x13, x13, x7                      on L1 carries sum
   || add x14, x14, x28                     on L2 carries sumHi
   || mul x7, x5, x6                        on M1 carries multiply
   || mulh x28, x5, x6                      on M2 carries high
      add x13, x13, x7                      on L1 carries sum
   || add x14, x14, x28                     on L2 carries sumHi
      add x13, x13, x7                      on L1 carries sum
   || add x14, x14, x28                     on L2 carries sumHi
      add x15, x13, x14                     on L1 carries total
machines:
  - {name: vliw-dotp-pipelined, extends: vliw, caches: null, memory: {latencyCycles: 0}}
expect:
  vliw-dotp-pipelined:
    cycles: 59
    period: {instructions: 10, cycles: 1}
    registers: {x12: 0, x15: 1050}
