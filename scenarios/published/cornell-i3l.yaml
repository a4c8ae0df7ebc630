summary: "Multiplies and divides in order: 27 cycles from first issue to last write"
credit: Yao, answers to problem set 4 of Cornell ECE 4750, 2015
init: {x2: 2, x3: 3, x5: 5, x7: 56, x8: 8, x10: 90, x11: 10, x13: 26, x14: 13, x16: 16, x18: 18}
source: |
  mul x1, x2, x3
  mul x4, x1, x5
  div x6, x7, x8
  div x9, x10, x11
  div x12, x13, x14
  mul x15, x12, x16
  mul x17, x15, x18
machines:
  - cornell-i3l
expect:
  cornell-i3l:
    stages: [allocate, start, write]
    rows:
      - [2, 3, 7]
      - [6, 7, 11]
      - [7, 8, 12]
      - [11, 12, 16]
      - [15, 16, 20]
      - [19, 20, 24]
      - [23, 24, 28]
    registers: {x1: 6, x4: 30, x6: 7, x9: 9, x12: 2, x15: 32, x17: 576}
