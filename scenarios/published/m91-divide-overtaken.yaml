summary: With tags, a later add on the same register finishes before a divide
credit: Tomasulo, An Efficient Algorithm for Exploiting Multiple Arithmetic Units, 1967, Example 6
notes: The order of events is published. The cycle numbers follow from our reconstruction of the rules, with the
  instructions already buffered and no storage conflicts.
init: {a0: 1024, mem: {1024: 6.0, 1032: 3.0, 1040: 4.0, 1048: 5.0}}
source: |
  fld    f0, 0(a0)
  fld    f10, 8(a0)
  fdiv.d f0, f0, f10
  fsd    f0, 32(a0)
  fld    f0, 16(a0)
  fld    f11, 24(a0)
  fadd.d f0, f0, f11
machines:
  - name: busyBit
    extends: ibm360-91
    core: {scheme: busyBit, sharedPort: false}
    memory: {use: fixed, latencyCycles: 0}
  - name: commonDataBus
    extends: ibm360-91
    core: {scheme: commonDataBus, sharedPort: false}
    memory: {use: fixed, latencyCycles: 0}
  - name: busyBit-unfused
    extends: ibm360-91
    core: {scheme: busyBit, sharedPort: false, fuseLoadOp: false}
    memory: {use: fixed, latencyCycles: 0}
  - name: commonDataBus-unfused
    extends: ibm360-91
    core: {scheme: commonDataBus, sharedPort: false, fuseLoadOp: false}
    memory: {use: fixed, latencyCycles: 0}
expect:
  busyBit:
    cycles: 35
    stages: [read, start, write]
    rows:
      - [3, null, 11]
      - [null, null, null]
      - [12, 14, 26]
      - [13, null, 27]
      - [27, null, 30]
      - [null, null, null]
      - [31, 33, 35]
    registers: {f0: 9}
  commonDataBus:
    cycles: 23
    stages: [read, start, write]
    rows:
      - [3, null, 10]
      - [null, null, null]
      - [4, 11, 23]
      - [5, null, 23]
      - [6, null, 13]
      - [null, null, null]
      - [7, 14, 16]
    registers: {f0: 9}
  busyBit-unfused:
    cycles: 35
  commonDataBus-unfused:
    cycles: 24
