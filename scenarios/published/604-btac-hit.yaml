summary: The manual's example of a branch that hits in the BTAC
credit: IBM and Motorola, PowerPC 604 RISC Microprocessor User's Manual, 1994
notes: An oracle stands for a BTAC that already holds the branch. The original multiplies by a constant, in 3 cycles.
init: {s0: 4096}
source: |2
      .option norvc
      .balign 64
  _start:
      and   t0, a0, a1
      lw    t1, 0(s0)
      add   t2, a0, a1
      beq   a2, a2, target
      nop
      nop
      nop
      nop
  target:
      or    t3, a0, a1
      slt   x0, a0, a1
      lw    t4, 4(s0)
      mul   t5, a0, a1
machines:
  - name: ppc604
    extends: ppc604
    caches: null
    memory: {latencyCycles: 0}
    units: {multiCycle: {latency: 3, serves: [mul, div, system]}}
    btb: oracle
    predictor: {start: 3}
expect:
  ppc604:
    stages: [fetch, decode, allocate, start, commit, write]
    rows:
      - [0, 1, 2, 3, 4, 4]
      - [0, 1, 2, 3, 5, 5]
      - [0, 1, 2, 3, 5, 5]
      - [0, 1, 2, 3, 5, null]
      - [1, 2, 3, 4, 6, 6]
      - [1, 2, 3, 4, 6, 6]
      - [1, 2, 3, 4, 6, 6]
      - [1, 2, 3, 4, null, 7]
