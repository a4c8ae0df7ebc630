summary: "A 2-D graphics transform on AMERICA: 4 cycles a point"
credit: Grohoski, Machine Organization of the IBM RISC System/6000 Processor, 1990, Figure 2
notes: The loop is unrolled, since RISC-V has no update-form loads and no branch on count.
init: {a0: 1024}
source: |
  fld     f8, 0(a0)
  fmadd.d f10, f8, f2, f3
  fld     f9, 8(a0)
  fmadd.d f11, f9, f2, f4
  fmadd.d f12, f9, f1, f10
  fsd     f12, 0(a0)
  fmadd.d f13, f8, f0, f11
  fsd     f13, 8(a0)
  fld     f8, 16(a0)
  fmadd.d f10, f8, f2, f3
  fld     f9, 24(a0)
  fmadd.d f11, f9, f2, f4
  fmadd.d f12, f9, f1, f10
  fsd     f12, 16(a0)
  fmadd.d f13, f8, f0, f11
  fsd     f13, 24(a0)
  fld     f8, 32(a0)
  fmadd.d f10, f8, f2, f3
  fld     f9, 40(a0)
  fmadd.d f11, f9, f2, f4
  fmadd.d f12, f9, f1, f10
  fsd     f12, 32(a0)
  fmadd.d f13, f8, f0, f11
  fsd     f13, 40(a0)
machines:
  - {name: america, extends: america, caches: null, memory: {latencyCycles: 0}}
expect:
  america:
    stages: [allocate, read, start, end, write]
    rows:
      - [2, null, 4, 5, null]
      - [2, 5, 6, 7, 8]
      - [3, null, 5, 6, null]
      - [3, 6, 7, 8, 9]
      - [4, 7, 8, 9, 10]
      - [4, null, 6, null, null]
      - [5, 8, 9, null, null]
      - [5, null, 7, null, null]
      - [6, null, null, null, null]
      - [null, 9, null, null, null]
      - [null, null, null, null, null]
      - [null, 10, null, null, null]
      - [null, 11, null, null, null]
      - [null, null, null, null, null]
      - [null, 12, null, null, null]
      - [null, null, null, null, null]
      - [null, null, null, null, null]
      - [null, 13, null, null, null]
      - [null, null, null, null, null]
      - [null, 14, null, null, null]
      - [null, 15, null, null, null]
      - [null, null, null, null, null]
      - [null, 16, null, null, 19]
      - [null, null, null, null, null]
    period: {instructions: 8, cycles: 4}
