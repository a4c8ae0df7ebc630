summary: On the CDC 6600, a result waits until an older operation has read
credit: "Ibbett, HASE CDC 6600 Simulation Model, after Thornton, Design of a Computer: The Control Data 6600, 1970"
notes: The source gives the order of events; the cycle numbers follow from its latencies.
init: {f1: 3.0, f2: 1.0, f3: 5.0, f4: 2.0, f5: 8.0, f6: 12.0}
source: |
  fdiv.d f7, f6, f4
  fmul.d f5, f4, f7
  fadd.d f4, f1, f6
machines:
  - cdc6600
expect:
  cdc6600:
    stages: [allocate, read, write]
    rows:
      - [1, 1, 30]
      - [2, 30, 40]
      - [3, 3, 31]
    registers: {f7: 6, f5: 12, f4: 15}
