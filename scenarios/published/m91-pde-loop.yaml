summary: The paper's inner loop of a differential equation
credit: Tomasulo, An Efficient Algorithm for Exploiting Multiple Arithmetic Units, 1967, Conclusions
notes: The paper gives 11 cycles an iteration with the bus and 17 without. The 17 is a hand sum that charges nothing
  for decoding, loads or stores; these figures are derived.
init: {a0: 1416, a1: 1016}
source: |
  loop:
    fld    f10, 0(a0)
    fmul.d f0, f0, f10
    fld    f11, 512(a0)
    fadd.d f0, f0, f11
    fld    f2, 1024(a0)
    fsub.d f2, f2, f0
    fmul.d f2, f2, f6
    fld    f12, 1024(a0)
    fadd.d f2, f2, f12
    fsd    f2, 1024(a0)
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
    period: {instructions: 24, cycles: 48}
  stationsOnly:
    period: {instructions: 24, cycles: 48}
  commonDataBus:
    period: {instructions: 24, cycles: 23}
  busyBit-unfused:
    period: {instructions: 24, cycles: 54}
  stationsOnly-unfused:
    period: {instructions: 24, cycles: 54}
  commonDataBus-unfused:
    period: {instructions: 24, cycles: 26}
