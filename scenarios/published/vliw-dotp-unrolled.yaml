summary: "The dot product unrolled twice: 8 cycles for two elements"
credit: "Mérigot, Parallélisme d'instructions : processeurs superscalaires et VLIW, lecture slides, the C6x dot product"
notes: >-
  RISC-V has no packed multiply, so mul and mulh stand for the two halves: they keep the dependences, not the values.
  The lecture leaves its counter at 100, although a pass now covers two elements.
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
      addi x12, x0, 50   on S1 carries count
   || addi x13, x0, 0    on L1 carries clear
   || addi x14, x0, 0    on L2 carries clearHi
  loop:
      lw x5, 0(x10)      on D1 carries loadA, stepA
   || lw x6, 0(x11)      on D2 carries loadB, stepB
      addi x12, x12, -1  on S1 carries down
      bne x12, x0, loop  on S2 carries again
      idle 2
      mul x7, x5, x6     on M1 carries multiply
   || mulh x28, x5, x6   on M2 carries high
      idle 1
      add x13, x13, x7   on L1 carries sum
   || add x14, x14, x28  on L2 carries sumHi
      add x15, x13, x14  on L1 carries total
machines:
  - {name: vliw-dotp-unrolled, extends: vliw, caches: null, memory: {latencyCycles: 0}}
expect:
  vliw-dotp-unrolled:
    cycles: 402
    period: {instructions: 10, cycles: 8}
    registers: {x12: 0, x15: 1050}
