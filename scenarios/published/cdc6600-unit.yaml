summary: On the CDC 6600, two operations need the one adder
credit: "Ibbett, HASE CDC 6600 Simulation Model, after Thornton, Design of a Computer: The Control Data 6600, 1970"
notes: The source gives the order of events; the cycle numbers follow from its latencies.
init: {f1: 3.0, f2: 1.0, f3: 5.0, f4: 2.0, f5: 8.0, f6: 12.0}
source: |
  fsub.d f6, f1, f2
  fadd.d f5, f3, f4
machines:
  - cdc6600
expect:
  cdc6600:
    stages: [allocate, read, write]
    rows:
      - [1, 1, 5]
      - [6, 6, 10]
    registers: {f6: 2, f5: 7}
