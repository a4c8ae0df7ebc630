summary: "x[i] += s, scheduled: 7 cycles an element"
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach"
init: {x1: 1080, x2: 1016, f2: 0.5, mem: {1024: 0.0, 1032: 1.0, 1040: 2.0, 1048: 3.0, 1056: 4.0, 1064: 5.0, 1072: 6.0, 1080: 7.0}}
source: |
  loop: fld    f0, 0(x1)
        addi   x1, x1, -8
        fadd.d f4, f0, f2
        fsd    f4, 8(x1)
        bne    x1, x2, loop
machines:
  - {name: hp-vector-add-scheduled, extends: five-stage, predictor: oracle}
expect:
  hp-vector-add-scheduled:
    period: {instructions: 5, cycles: 7}
