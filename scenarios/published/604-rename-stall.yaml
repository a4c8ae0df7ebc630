summary: The 604's rename buffers run out behind a divide
credit: Derived from the sizes and rules of IBM and Motorola, PowerPC 604 RISC Microprocessor User's Manual, 1994
source: |2
      .option norvc
      .balign 64
  _start:
      div   x5, x3, x4
      addi  x6, x0, 1
      addi  x7, x0, 2
      addi  x8, x0, 3
      addi  x9, x0, 4
      addi  x10, x0, 5
      addi  x11, x0, 6
      addi  x12, x0, 7
      addi  x13, x0, 8
      addi  x14, x0, 9
      addi  x15, x0, 10
      addi  x16, x0, 11
      addi  x17, x0, 12
      addi  x18, x0, 13
      addi  x19, x0, 14
machines:
  - {name: ppc604, extends: ppc604, caches: null, memory: {latencyCycles: 0}}
expect:
  ppc604:
    stages: [allocate, start, commit, write]
    rows:
      - [2, 3, 23, 23]
      - [2, 3, 23, 23]
      - [2, 3, 23, 24]
      - [3, 4, 23, 24]
      - [3, 4, 24, 25]
      - [4, 5, 24, 25]
      - [4, 5, 24, 26]
      - [5, 6, 24, 26]
      - [5, 6, 25, 27]
      - [6, 7, 25, 27]
      - [6, 7, 25, 28]
      - [7, 8, 25, 28]
      - [24, 25, 26, 29]
      - [24, 25, 26, 29]
      - [25, 26, 27, 30]
    stats: {core.dispatchStalls.sameUnit: 5, core.dispatchStalls.renameRegister: 18}
