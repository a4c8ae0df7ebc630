summary: A move copies a tag, and a superseded result never reaches its register
credit: Tomasulo, An Efficient Algorithm for Exploiting Multiple Arithmetic Units, 1967
notes: f10 and f11 stand for the operands in storage, and carry the tags of their load buffers.
init: {a0: 1024, f0: 1.0, mem: {1024: 2.0, 1032: 4.0}}
source: |
  fld    f10, 0(a0)
  fadd.d f0, f0, f10
  fmv.d  f2, f0
  fld    f11, 8(a0)
  fadd.d f0, f0, f11
machines:
  - name: commonDataBus
    extends: ibm360-91
    core: {scheme: commonDataBus, sharedPort: false}
    memory: {use: fixed, latencyCycles: 0}
expect:
  commonDataBus:
    registers: {f0: 7, f2: 3}
    stats: {core.supersededResults: 1}
    tables:
      - {cycle: 3, table: registers, columns: [register, tag], having: tag, rows: [[f0, 10], [f10, 1]]}
      - {cycle: 4, table: registers, columns: [register, tag], having: tag, rows: [[f0, 10], [f2, 10], [f10, 1]]}
      - cycle: 5
        table: registers
        columns: [register, tag]
        having: tag
        rows: [[f0, 11], [f2, 10], [f10, 1], [f11, 2]]
      - {cycle: 5, table: stations, columns: [tag, sink tag], having: sink tag, rows: [[11, 10]]}
      - {cycle: 12, table: registers, columns: [register, tag], having: tag, rows: [[f0, 11]]}
