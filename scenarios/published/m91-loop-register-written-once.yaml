summary: In a load, add and store loop only the last iteration writes the register
credit: Tomasulo, An Efficient Algorithm for Exploiting Multiple Arithmetic Units, 1967, Example 5
notes: The single write is published; these iteration times are derived.
init: {a0: 1080, a1: 1016}
source: |
  loop:
    fld    f0, 0(a0)
    fld    f10, 512(a0)
    fadd.d f0, f0, f10
    fsd    f0, 1024(a0)
    addi   a0, a0, -8
    bne    a0, a1, loop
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
    period: {instructions: 12, cycles: 18}
  stationsOnly:
    period: {instructions: 12, cycles: 18}
  commonDataBus:
    period: {instructions: 12, cycles: 12}
  busyBit-unfused:
    period: {instructions: 12, cycles: 18}
  stationsOnly-unfused:
    period: {instructions: 12, cycles: 18}
  commonDataBus-unfused:
    period: {instructions: 12, cycles: 14}
