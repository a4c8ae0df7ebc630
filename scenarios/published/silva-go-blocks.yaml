summary: Three basic blocks of SPEC's go under four dependence detectors
credit: Silva, Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares, 2000
notes: >-
  The table of blocks is the thesis's Table 3.1, with RISC-V instructions that keep its dependences. The comparisons are
  worked out from its rules; for CA, which it leaves open, at one for each earlier block in the group.
stats: [core.detector.comparisons]
init: {s0: frame}
source: |2
  bb1:
      lui   a0, 0xfa
      lw    a1, -20(s0)
      or    a2, zero, a1
      slli  a1, a2, 2
      ori   a0, a0, 0x268
      add   a1, a0, a1
      lw    a0, -40(s0)
      sub   t0, a1, a0
      nop
      blez  t0, bb3          # not taken
  bb2:
      auipc a0, %pcrel_hi(frame)
      lw    a1, %pcrel_lo(bb2)(a0)
      lw    a2, -36(s0)
      sub   a0, a1, a2
      lw    a1, -20(s0)
      add   a0, a1, a0
      sw    a0, -20(s0)
  bb3:
      lui   a0, 0xd6
      lui   a1, 0xd2
      lw    a2, -20(s0)
      lw    a3, -48(s0)
      add   a2, a2, a3
      or    a3, zero, a2
      slli  a2, a3, 2
      ori   a1, a1, 0x154
      add   a2, a1, a2
      or    a1, zero, a2
      slli  a2, a1, 2
      ori   a0, a0, 0x3a0
      add   a1, a0, a2
      lw    a0, -44(s0)
      sub   t0, a1, a0
      nop
      bnez  t0, done
  done:
      .data
      .balign 4
      .zero 48
  frame:
      .word 0
machines:
  - name: DE-4
    extends: silva-8
    core: {issueWidth: 4, detector: {mode: none, leaders: true, blockInstructions: 32}}
  - name: CS-4
    extends: silva-8
    core: {issueWidth: 4, detector: {mode: simple, leaders: true, blockInstructions: 32}}
  - name: CI-4
    extends: silva-8
    core: {issueWidth: 4, detector: {mode: intelligent, leaders: true, blockInstructions: 32}}
  - name: CA-4
    extends: silva-8
    core: {issueWidth: 4, detector: {mode: advanced, leaders: true, blockInstructions: 32}}
  - name: DE-8
    extends: silva-8
    core: {issueWidth: 8, detector: {mode: none, leaders: true, blockInstructions: 32}}
  - name: CS-8
    extends: silva-8
    core: {issueWidth: 8, detector: {mode: simple, leaders: true, blockInstructions: 32}}
  - name: CI-8
    extends: silva-8
    core: {issueWidth: 8, detector: {mode: intelligent, leaders: true, blockInstructions: 32}}
  - name: CA-8
    extends: silva-8
    core: {issueWidth: 8, detector: {mode: advanced, leaders: true, blockInstructions: 32}}
  - name: DE-16
    extends: silva-8
    core: {issueWidth: 16, detector: {mode: none, leaders: true, blockInstructions: 32}}
  - name: CS-16
    extends: silva-8
    core: {issueWidth: 16, detector: {mode: simple, leaders: true, blockInstructions: 32}}
  - name: CI-16
    extends: silva-8
    core: {issueWidth: 16, detector: {mode: intelligent, leaders: true, blockInstructions: 32}}
  - name: CA-16
    extends: silva-8
    core: {issueWidth: 16, detector: {mode: advanced, leaders: true, blockInstructions: 32}}
expect:
  DE-4:
    stats: {core.detector.comparisons: 58}
    tables:
      - cycle: 12
        table: blocks
        columns: [block, instructions, independent, dependent, external operands, internal operands]
        rows: [[bb1, 10, 2, 8, 2, 8], [bb2, 7, 1, 6, 3, 6], [bb3, 17, 3, 14, 3, 15]]
  CS-4: {stats: {core.detector.comparisons: 10}}
  CI-4: {stats: {core.detector.comparisons: 1}}
  CA-4: {stats: {core.detector.comparisons: 1}}
  DE-8: {stats: {core.detector.comparisons: 150}}
  CS-8: {stats: {core.detector.comparisons: 30}}
  CI-8: {stats: {core.detector.comparisons: 6}}
  CA-8: {stats: {core.detector.comparisons: 4}}
  DE-16: {stats: {core.detector.comparisons: 302}}
  CS-16: {stats: {core.detector.comparisons: 54}}
  CI-16: {stats: {core.detector.comparisons: 23}}
  CA-16: {stats: {core.detector.comparisons: 5}}
