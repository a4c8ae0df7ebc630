summary: "The same out of order, oldest first: 24 cycles"
credit: Yao, answers to problem set 4 of Cornell ECE 4750, 2015
notes: All seven instructions are in the queue in cycle 0. The source gives the cycle of I; execution starts in the next.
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
  - {name: cornell-io2l-oldest-first, extends: cornell-io2l, core: {frontEnd: 0, issueWidth: 8, issueToExecute: 1}}
expect:
  cornell-io2l-oldest-first:
    cycles: 24
    stages: [start, write, commit]
    rows:
      - [1, 5, 6]
      - [5, 9, 10]
      - [2, 6, 11]
      - [6, 10, 12]
      - [10, 14, 15]
      - [14, 18, 19]
      - [18, 22, 23]
    registers: {x1: 6, x4: 30, x6: 7, x9: 9, x12: 2, x15: 32, x17: 576}
