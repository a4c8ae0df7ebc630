summary: What a taken branch costs the 604 and 620 when the BTAC, the BHT or execution finds it
credit: Derived from the stages in IBM and Motorola, PowerPC 604 RISC Microprocessor User's Manual, 1994
notes: An oracle stands for a BTAC that already holds the branch.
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
  - name: 604-btac
    extends: ppc604
    caches: null
    memory: {latencyCycles: 0}
    units: {multiCycle: {latency: 3, serves: [mul, div, system]}}
    btb: oracle
    predictor: {start: 3}
  - name: 604-bht
    extends: ppc604
    caches: null
    memory: {latencyCycles: 0}
    units: {multiCycle: {latency: 3, serves: [mul, div, system]}}
    predictor: {start: 3}
  - name: 604-execute
    extends: ppc604
    caches: null
    memory: {latencyCycles: 0}
    units: {multiCycle: {latency: 3, serves: [mul, div, system]}}
  - name: 620-btac
    extends: ppc620
    caches: null
    memory: {latencyCycles: 0}
    units: {multiCycle: {latency: 3, serves: [mul, div, system]}}
    btb: oracle
    predictor: {start: 3}
  - name: 620-bht
    extends: ppc620
    caches: null
    memory: {latencyCycles: 0}
    units: {multiCycle: {latency: 3, serves: [mul, div, system]}}
    predictor: {start: 3}
  - name: 620-execute
    extends: ppc620
    caches: null
    memory: {latencyCycles: 0}
    units: {multiCycle: {latency: 3, serves: [mul, div, system]}}
expect:
  604-btac:
    stages: [fetch, write]
    rows:
      - [null, null]
      - [null, null]
      - [null, null]
      - [0, null]
      - [1, null]
      - [null, null]
      - [null, null]
      - [null, 7]
  604-bht:
    stages: [fetch, write]
    rows:
      - [null, null]
      - [null, null]
      - [null, null]
      - [0, null]
      - [2, null]
      - [null, null]
      - [null, null]
      - [null, 8]
  604-execute:
    stages: [fetch, write]
    rows:
      - [null, null]
      - [null, null]
      - [null, null]
      - [0, null]
      - [4, null]
      - [null, null]
      - [null, null]
      - [null, 10]
  620-btac:
    stages: [fetch, write]
    rows:
      - [null, null]
      - [null, null]
      - [null, null]
      - [0, null]
      - [1, null]
      - [null, null]
      - [null, null]
      - [null, null]
  620-bht:
    stages: [fetch, write]
    rows:
      - [null, null]
      - [null, null]
      - [null, null]
      - [0, null]
      - [2, null]
      - [null, null]
      - [null, null]
      - [null, null]
  620-execute:
    stages: [fetch, write]
    rows:
      - [null, null]
      - [null, null]
      - [null, null]
      - [0, null]
      - [3, null]
      - [null, null]
      - [null, null]
      - [null, null]
