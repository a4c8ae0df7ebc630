summary: The same adds by stack size and fetch count
credit: Acosta, Kjelstrup and Torng, An Instruction Issuing Approach to Enhancing Performance in Multiple Functional
  Unit Processors, 1986
notes: The paper publishes only the three-step schedule; these figures are derived from its rules.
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
  - {name: DS-1-1, extends: ds-para, core: {size: 1, fetchCount: 1, issueWidth: unlimited}}
  - {name: DS-2-2, extends: ds-para, core: {size: 2, fetchCount: 2, issueWidth: unlimited}}
  - {name: DS-4-4, extends: ds-para, core: {size: 4, fetchCount: 4, issueWidth: unlimited}}
  - {name: DS-5-5, extends: ds-para, core: {size: 5, fetchCount: 5, issueWidth: unlimited}}
  - {name: DS-16-1, extends: ds-para, core: {size: 16, fetchCount: 1, issueWidth: unlimited}}
  - {name: DS-16-2, extends: ds-para, core: {size: 16, fetchCount: 2, issueWidth: unlimited}}
  - {name: DS-16-4, extends: ds-para, core: {size: 16, fetchCount: 4, issueWidth: unlimited}}
  - {name: DS-32-8, extends: ds-para, core: {size: 32, fetchCount: 8, issueWidth: unlimited}}
expect:
  DS-1-1:
    cycles: 7
    stages: [start]
    rows: [[1], [2], [3], [4], [5], [6], [7]]
  DS-2-2:
    cycles: 5
    stages: [start]
    rows: [[1], [1], [2], [2], [3], [4], [5]]
  DS-4-4:
    cycles: 4
    stages: [start]
    rows: [[1], [1], [2], [1], [2], [3], [4]]
  DS-5-5:
    cycles: 3
    stages: [start]
    rows: [[1], [1], [2], [1], [1], [2], [3]]
  DS-16-1:
    cycles: 7
    stages: [start]
    rows: [[1], [2], [3], [4], [5], [6], [7]]
  DS-16-2:
    cycles: 5
    stages: [start]
    rows: [[1], [1], [2], [2], [3], [4], [5]]
  DS-16-4:
    cycles: 4
    stages: [start]
    rows: [[1], [1], [2], [1], [2], [3], [4]]
  DS-32-8:
    cycles: 3
    stages: [start]
    rows: [[1], [1], [2], [1], [1], [2], [3]]
