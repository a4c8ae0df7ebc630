summary: Seven adds sum eight registers in three steps, with their dependence counts
credit: Acosta, Kjelstrup and Torng, An Instruction Issuing Approach to Enhancing Performance in Multiple Functional
  Unit Processors, 1986
notes: Figure 6 is the stack after the first step; Figure 5, after I0 alone has completed; Figure 4, before anything has.
init: {f0: 1.0, f1: 2.0, f2: 3.0, f3: 4.0, f4: 5.0, f5: 6.0, f6: 7.0, f7: 8.0}
source: |
  fadd.d f0, f0, f1
  fadd.d f2, f2, f3
  fadd.d f0, f0, f2
  fadd.d f4, f4, f5
  fadd.d f6, f6, f7
  fadd.d f4, f4, f6
  fadd.d f0, f0, f4
machines:
  - {name: four-wide, extends: ds-para, core: {size: unlimited, fetchCount: unlimited, issueWidth: 4}}
  - {name: one-wide, extends: ds-para, core: {size: unlimited, fetchCount: unlimited, issueWidth: 1}}
  - {name: slow-adders, extends: ds-xbar, core: {size: unlimited, fetchCount: unlimited}}
expect:
  four-wide:
    cycles: 3
    stages: [start]
    rows: [[1], [1], [2], [1], [1], [2], [3]]
    registers: {f0: 36, f2: 7, f4: 26, f6: 15}
    tables:
      - cycle: 1
        table: dispatchStack
        columns: [tag, α(S1), α(S2), α(D), β(D), I²]
        rows: [[2, 0, 0, 0, 0, 0], [5, 0, 0, 0, 0, 0], [6, 1, 1, 1, 1, 4]]
  one-wide:
    tables:
      - cycle: 1
        table: dispatchStack
        columns: [tag, α(S1), α(S2), α(D), β(D), I²]
        rows: [[1, 0, 0, 0, 0, 0], [2, 0, 1, 0, 0, 1], [3, 0, 0, 0, 0, 0], [4, 0, 0, 0, 0, 0], [5, 1, 1, 1, 1, 4], [6, 1, 2, 1, 1, 5]]
  slow-adders:
    tables:
      - cycle: 1
        table: dispatchStack
        columns: [tag, α(S1), α(S2), α(D), β(D), I²]
        rows: [[0, 0, 0, 0, 0, 0], [1, 0, 0, 0, 0, 0], [2, 1, 1, 1, 1, 4], [3, 0, 0, 0, 0, 0], [4, 0, 0, 0, 0, 0], [5, 1, 1, 1, 1, 4], [6, 2, 2, 2, 2, 8]]
