summary: Decode-stage jumps, target buffers and counter widths on FizzBuzz, beside Gold's counts
credit: Gold, Implementacja modułu predykcji skoków mikroprocesora RISC, 2024, Tables 5.1 to 5.3
notes: >-
  The program has the control flow of the thesis's, so the counts of branches and of their cost are the same. Its straight
  code is shorter, so its cycles are not. A wrong path costs three cycles, and a redirect at decode one. The target buffers
  have 256 entries, in which no two branches collide.
xlen: 64
source: |
  # FizzBuzz to 100, as an unoptimised build for RV64I runs it: there are no divides, and a routine multiplies.
  # The nops let the write of ra finish before the return is fetched, as the compiled epilogues do.
  fizz:      addi s5, s5, 1
             add  a0, s0, s5
             nop
             nop
             ret
  buzz:      mv   s8, ra
             addi s6, s6, 1
             mv   a0, s6
             mv   a1, s0
             jal  multiply
             mv   ra, s8
             nop
             nop
             nop
             nop
             ret
  multiply:  mv   a2, a0
             li   a0, 0
  each_bit:  andi a3, a1, 1
             beqz a3, shift
             add  a0, a0, a2
  shift:     srli a1, a1, 1
             slli a2, a2, 1
             bnez a1, each_bit
             ret
  _start:    li   s0, 1          # the number
             li   s1, 1          # its remainder by 3
             li   s2, 1          # and by 5
             li   s3, 100
             j    test
  body:      bnez s1, not_both
             bnez s2, not_both
             jal  fizz
             j    sum
  not_both:  bnez s1, not_three
             jal  buzz
             j    sum
  not_three: bnez s2, neither
             jal  fizz
             mv   s7, a0
             jal  buzz
             xor  a0, a0, s7
             j    sum
  neither:   mv   a0, s0
  sum:       add  s4, s4, a0
             li   t1, 2
             beq  s1, t1, wrap_3
             addi s1, s1, 1
             j    count_5
  wrap_3:    li   s1, 0
  count_5:   li   t1, 4
             beq  s2, t1, wrap_5
             addi s2, s2, 1
             j    next
  wrap_5:    li   s2, 0
  next:      addi s0, s0, 1
  test:      bge  s3, s0, body
machines:
  - {name: none, extends: polsl-rv64}
  - {name: JUMP, extends: polsl-rv64, fetch: {jumpsAtDecode: true}}
  - {name: JUMPRET, extends: polsl-rv64, fetch: {jumpsAtDecode: true, returnStackStage: 1}, returnStack: linkRegister}
  - {name: BTB-1-bit, extends: polsl-rv64, btb: &btb {use: btb, sets: 256, ways: 1, allocate: all, counterBits: 1}}
  - {name: BTB-2-bit, extends: polsl-rv64, btb: {<<: *btb, counterBits: 2}}
  - {name: BTB-3-bit, extends: polsl-rv64, btb: {<<: *btb, counterBits: 3}}
  - {name: BTB-4-bit, extends: polsl-rv64, btb: {<<: *btb, counterBits: 4}}
  - {name: BTB-5-bit, extends: polsl-rv64, btb: {<<: *btb, counterBits: 5}}
publishedStats:
  predictor.flushedCycles: {none: 3240, JUMP: 2646, JUMPRET: 2442, BTB-2-bit: 1068}
  predictor.conditional.directionMisses:
    {none: 681, JUMP: 681, JUMPRET: 681, BTB-1-bit: 479, BTB-2-bit: 303, BTB-3-bit: 302, BTB-4-bit: 303, BTB-5-bit: 307}
