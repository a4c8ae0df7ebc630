summary: A station captures its operand from the bus
credit: Kröning, Out of Order Execution (Tomasulo), 1997
notes: The source's t is this cycle number minus 2.
init: {f2: 9.0, f4: 11.0}
source: |
  fmv.d  f3, f4
  fadd.d f1, f2, f3
machines:
  - {name: kroening-snoop, extends: kroening, core: {firstCycle: 1}}
expect:
  kroening-snoop:
    stages: [allocate, start, end, write]
    rows:
      - [null, null, null, 3]
      - [2, 4, 7, 8]
    registers: {f1: 20, f3: 11}
