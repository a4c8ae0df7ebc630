summary: "A two-wide in-order loop: 9 cycles an iteration"
credit: Yao, answers to problem set 4 of Cornell ECE 4750, 2015
notes: That only instructions of one fetch pair issue together is our reading of the figure.
init: {x2: 1024, x4: 3, x5: 1536, x6: 64}
source: |
  loop: lw   x1, 0(x2)
        mul  x3, x1, x4
        sw   x3, 0(x5)
        addi x2, x2, 4
        addi x5, x5, 4
        addi x6, x6, -1
        bne  x6, x0, loop
machines:
  - cornell-dual-in-order
expect:
  cornell-dual-in-order:
    stages: [allocate, write, commit]
    rows:
      - [2, 5, 6]
      - [4, 9, 10]
      - [8, 10, 11]
      - [8, 10, 11]
      - [9, 11, 12]
      - [9, 11, 12]
      - [10, 12, 13]
    period: {instructions: 7, cycles: 9}
