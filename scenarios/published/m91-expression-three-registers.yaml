summary: "A + B + C + D x E in three registers: stations save 5 cycles"
credit: Tomasulo, An Efficient Algorithm for Exploiting Multiple Arithmetic Units, 1967, Example 2
notes: The 5 cycles that stations save are published. The cycle numbers follow from our reconstruction of the rules,
  with the instructions already buffered and no storage conflicts.
init: {a0: 1024, mem: {1024: 1.0, 1032: 2.0, 1040: 3.0, 1048: 4.0, 1056: 5.0}}
source: |
  fld    f0, 24(a0)
  fld    f2, 16(a0)
  fld    f4, 8(a0)
  fld    f10, 32(a0)
  fmul.d f0, f0, f10
  fadd.d f2, f2, f0
  fld    f11, 0(a0)
  fadd.d f4, f4, f11
  fadd.d f2, f2, f4
machines:
  - name: busyBit
    extends: ibm360-91
    core: {scheme: busyBit, sharedPort: false}
    memory: {use: fixed, latencyCycles: 0}
  - name: stationsOnly
    extends: ibm360-91
    core: {scheme: stationsOnly, sharedPort: false}
    memory: {use: fixed, latencyCycles: 0}
  - name: commonDataBus
    extends: ibm360-91
    core: {scheme: commonDataBus, sharedPort: false}
    memory: {use: fixed, latencyCycles: 0}
  - name: busyBit-unfused
    extends: ibm360-91
    core: {scheme: busyBit, sharedPort: false, fuseLoadOp: false}
    memory: {use: fixed, latencyCycles: 0}
  - name: stationsOnly-unfused
    extends: ibm360-91
    core: {scheme: stationsOnly, sharedPort: false, fuseLoadOp: false}
    memory: {use: fixed, latencyCycles: 0}
  - name: commonDataBus-unfused
    extends: ibm360-91
    core: {scheme: commonDataBus, sharedPort: false, fuseLoadOp: false}
    memory: {use: fixed, latencyCycles: 0}
expect:
  busyBit:
    cycles: 31
    stages: [read, start, write]
    rows:
      - [3, null, 11]
      - [4, null, 12]
      - [5, null, 13]
      - [null, null, null]
      - [12, 14, 17]
      - [13, 19, 21]
      - [null, null, null]
      - [22, 24, 26]
      - [27, 29, 31]
    registers: {f2: 26}
  stationsOnly:
    cycles: 26
    stages: [read, start, write]
    rows:
      - [3, null, 11]
      - [4, null, 12]
      - [5, null, 13]
      - [null, null, null]
      - [12, 14, 17]
      - [13, 19, 21]
      - [null, null, null]
      - [14, 16, 18]
      - [22, 24, 26]
    registers: {f2: 26}
  commonDataBus:
    cycles: 22
    stages: [read, start, write]
    rows:
      - [3, null, 10]
      - [4, null, 11]
      - [5, null, 12]
      - [null, null, null]
      - [6, 13, 16]
      - [7, 17, 19]
      - [null, null, null]
      - [8, 15, 17]
      - [9, 20, 22]
    registers: {f2: 26}
  busyBit-unfused:
    cycles: 33
  stationsOnly-unfused:
    cycles: 28
  commonDataBus-unfused:
    cycles: 23
