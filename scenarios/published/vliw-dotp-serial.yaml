summary: "A dot product on a VLIW, one op to a packet: 16 cycles an element"
credit: "Mérigot, Parallélisme d'instructions : processeurs superscalaires et VLIW, lecture slides, the C6x dot product"
source: |
  count:    li    x12, 100
  clear:    li    x13, 0
  loadA:    lh    x5, 0(x10)
  stepA:    addi  x10, x10, 2
  loadB:    lh    x6, 0(x11)
  stepB:    addi  x11, x11, 2
  multiply: mul   x7, x5, x6
  sum:      add   x13, x13, x7
  down:     addi  x12, x12, -1
  again:    bnez  x12, loadA
            .data
  a:        .fill 100, 2, 3
  b:        .fill 100, 2, 7
init: {x10: a, x11: b}
schedule: |
  .schedule vliw
  .latency int=1 mul=2 load=5 jump=6
      addi x12, x0, 100  on S1 carries count
      addi x13, x0, 0    on L1 carries clear
  loop:
      lh x5, 0(x10)      on D1 carries loadA, stepA
      lh x6, 0(x11)      on D1 carries loadB, stepB
      idle 4
      mul x7, x5, x6     on M1 carries multiply
      idle 1
      add x13, x13, x7   on L1 carries sum
      addi x12, x12, -1  on S1 carries down
      bne x12, x0, loop  on S2 carries again
      idle 5
machines:
  - {name: vliw-dotp-serial, extends: vliw, caches: null, memory: {latencyCycles: 0}}
expect:
  vliw-dotp-serial:
    cycles: 1602
    period: {instructions: 8, cycles: 16}
    registers: {x12: 0, x13: 2100}
