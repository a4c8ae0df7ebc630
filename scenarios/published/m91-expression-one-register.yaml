summary: "The same in one register: 6 cycles more, until there are tags"
credit: Tomasulo, An Efficient Algorithm for Exploiting Multiple Arithmetic Units, 1967, Example 3a
notes: The 6 cycles more than in three registers are published. The cycle numbers follow from our reconstruction of
  the rules, with the instructions already buffered and no storage conflicts.
init: {a0: 1024, mem: {1024: 1.0, 1032: 2.0, 1040: 3.0, 1048: 4.0, 1056: 5.0}}
source: |
  fld    f0, 32(a0)
  fld    f10, 24(a0)
  fmul.d f0, f0, f10
  fld    f11, 16(a0)
  fadd.d f0, f0, f11
  fld    f12, 8(a0)
  fadd.d f0, f0, f12
  fld    f13, 0(a0)
  fadd.d f0, f0, f13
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
    cycles: 32
    stages: [read, start, write]
    rows:
      - [3, null, 11]
      - [null, null, null]
      - [12, 14, 17]
      - [null, null, null]
      - [18, 20, 22]
      - [null, null, null]
      - [23, 25, 27]
      - [null, null, null]
      - [28, 30, 32]
    registers: {f0: 26}
  stationsOnly:
    cycles: 32
    stages: [read, start, write]
    rows:
      - [3, null, 11]
      - [null, null, null]
      - [12, 14, 17]
      - [null, null, null]
      - [18, 20, 22]
      - [null, null, null]
      - [23, 25, 27]
      - [null, null, null]
      - [28, 30, 32]
    registers: {f0: 26}
  commonDataBus:
    cycles: 23
    stages: [read, start, write]
    rows:
      - [3, null, 10]
      - [null, null, null]
      - [4, 11, 14]
      - [null, null, null]
      - [5, 15, 17]
      - [null, null, null]
      - [6, 18, 20]
      - [null, null, null]
      - [7, 21, 23]
    registers: {f0: 26}
  busyBit-unfused:
    cycles: 32
  stationsOnly-unfused:
    cycles: 32
  commonDataBus-unfused:
    cycles: 24
