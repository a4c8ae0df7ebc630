summary: "The same loop out of order: 4.5 cycles an iteration"
credit: Yao, answers to problem set 4 of Cornell ECE 4750, 2015
notes: The figure breaks its own rules after these 13 rows. The total follows from the rules.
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
  - cornell-dual-out-of-order
expect:
  cornell-dual-out-of-order:
    cycles: 297
    stages: [fetch, read, write, commit]
    rows:
      - [0, 2, 5, 6]
      - [0, 4, 9, 10]
      - [1, 8, 10, 11]
      - [1, 3, 5, 11]
      - [2, 4, 6, 12]
      - [2, 5, 7, 12]
      - [3, 6, 8, 13]
      - [4, 6, 9, 13]
      - [4, 8, 13, 14]
      - [5, 12, 14, 15]
      - [5, 9, 11, 15]
      - [6, 9, 11, 16]
      - [6, 10, 12, 16]
    period: {instructions: 14, cycles: 9}
