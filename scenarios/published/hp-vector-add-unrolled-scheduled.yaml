summary: x[i] += s, unrolled and scheduled
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach"
init: {x1: 1080, x2: 1016, f2: 0.5, mem: {1024: 0.0, 1032: 1.0, 1040: 2.0, 1048: 3.0, 1056: 4.0, 1064: 5.0, 1072: 6.0, 1080: 7.0}}
source: |
  loop: fld    f0, 0(x1)
        fld    f6, -8(x1)
        fld    f10, -16(x1)
        fld    f14, -24(x1)
        fadd.d f4, f0, f2
        fadd.d f8, f6, f2
        fadd.d f12, f10, f2
        fadd.d f16, f14, f2
        fsd    f4, 0(x1)
        fsd    f8, -8(x1)
        addi   x1, x1, -32
        fsd    f12, 16(x1)
        fsd    f16, 8(x1)
        bne    x1, x2, loop
machines:
  - {name: hp-vector-add-unrolled-scheduled, extends: five-stage, predictor: oracle}
expect:
  hp-vector-add-unrolled-scheduled:
    period: {instructions: 14, cycles: 14}
