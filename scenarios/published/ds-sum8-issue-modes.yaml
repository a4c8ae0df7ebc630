summary: The same adds in every issue mode, on every execution unit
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
  - name: PARA-U
    extends: ds-para
    core: {size: unlimited, fetchCount: unlimited, issueWidth: 1, inOrder: true, serial: true}
  - {name: PARA-C, extends: ds-para, core: {size: unlimited, fetchCount: unlimited, issueWidth: 1, inOrder: true}}
  - {name: PARA-1P, extends: ds-para, core: {size: unlimited, fetchCount: unlimited, issueWidth: 1}}
  - {name: PARA-2P, extends: ds-para, core: {size: unlimited, fetchCount: unlimited, issueWidth: 2}}
  - {name: PARA-4P, extends: ds-para, core: {size: unlimited, fetchCount: unlimited, issueWidth: 4}}
  - {name: PARA-FP, extends: ds-para, core: {size: unlimited, fetchCount: unlimited, issueWidth: unlimited}}
  - name: XBAR-U
    extends: ds-xbar
    core: {size: unlimited, fetchCount: unlimited, issueWidth: 1, inOrder: true, serial: true}
  - {name: XBAR-C, extends: ds-xbar, core: {size: unlimited, fetchCount: unlimited, issueWidth: 1, inOrder: true}}
  - {name: XBAR-1P, extends: ds-xbar, core: {size: unlimited, fetchCount: unlimited, issueWidth: 1}}
  - {name: XBAR-2P, extends: ds-xbar, core: {size: unlimited, fetchCount: unlimited, issueWidth: 2}}
  - {name: XBAR-4P, extends: ds-xbar, core: {size: unlimited, fetchCount: unlimited, issueWidth: 4}}
  - {name: XBAR-FP, extends: ds-xbar, core: {size: unlimited, fetchCount: unlimited, issueWidth: unlimited}}
  - name: EBUS-U
    extends: ds-ebus
    core: {size: unlimited, fetchCount: unlimited, issueWidth: 1, inOrder: true, serial: true}
  - {name: EBUS-C, extends: ds-ebus, core: {size: unlimited, fetchCount: unlimited, issueWidth: 1, inOrder: true}}
  - {name: EBUS-1P, extends: ds-ebus, core: {size: unlimited, fetchCount: unlimited, issueWidth: 1}}
  - {name: EBUS-2P, extends: ds-ebus, core: {size: unlimited, fetchCount: unlimited, issueWidth: 2}}
  - {name: EBUS-4P, extends: ds-ebus, core: {size: unlimited, fetchCount: unlimited, issueWidth: 4}}
  - {name: EBUS-FP, extends: ds-ebus, core: {size: unlimited, fetchCount: unlimited, issueWidth: unlimited}}
  - name: FPIPE-U
    extends: ds-fpipe
    core: {size: unlimited, fetchCount: unlimited, issueWidth: 1, inOrder: true, serial: true}
  - name: FPIPE-C
    extends: ds-fpipe
    core: {size: unlimited, fetchCount: unlimited, issueWidth: 1, inOrder: true}
  - {name: FPIPE-1P, extends: ds-fpipe, core: {size: unlimited, fetchCount: unlimited, issueWidth: 1}}
  - {name: FPIPE-2P, extends: ds-fpipe, core: {size: unlimited, fetchCount: unlimited, issueWidth: 2}}
  - {name: FPIPE-4P, extends: ds-fpipe, core: {size: unlimited, fetchCount: unlimited, issueWidth: 4}}
  - {name: FPIPE-FP, extends: ds-fpipe, core: {size: unlimited, fetchCount: unlimited, issueWidth: unlimited}}
expect:
  PARA-U:
    cycles: 7
    stages: [start]
    rows: [[1], [2], [3], [4], [5], [6], [7]]
  PARA-C:
    cycles: 7
    stages: [start]
    rows: [[1], [2], [3], [4], [5], [6], [7]]
  PARA-1P:
    cycles: 7
    stages: [start]
    rows: [[1], [2], [3], [4], [5], [6], [7]]
  PARA-2P:
    cycles: 5
    stages: [start]
    rows: [[1], [1], [2], [2], [3], [4], [5]]
  PARA-4P:
    cycles: 3
    stages: [start]
    rows: [[1], [1], [2], [1], [1], [2], [3]]
  PARA-FP:
    cycles: 3
    stages: [start]
    rows: [[1], [1], [2], [1], [1], [2], [3]]
  XBAR-U:
    cycles: 14
    stages: [start]
    rows: [[1], [3], [5], [7], [9], [11], [13]]
  XBAR-C:
    cycles: 11
    stages: [start]
    rows: [[1], [2], [4], [5], [6], [8], [10]]
  XBAR-1P:
    cycles: 10
    stages: [start]
    rows: [[1], [2], [4], [3], [5], [7], [9]]
  XBAR-2P:
    cycles: 10
    stages: [start]
    rows: [[1], [1], [3], [3], [5], [7], [9]]
  XBAR-4P:
    cycles: 10
    stages: [start]
    rows: [[1], [1], [3], [3], [5], [7], [9]]
  XBAR-FP:
    cycles: 10
    stages: [start]
    rows: [[1], [1], [3], [3], [5], [7], [9]]
  EBUS-U:
    cycles: 28
    stages: [start]
    rows: [[1], [5], [9], [13], [17], [21], [25]]
  EBUS-C:
    cycles: 19
    stages: [start]
    rows: [[1], [2], [6], [7], [8], [12], [16]]
  EBUS-1P:
    cycles: 15
    stages: [start]
    rows: [[1], [2], [6], [3], [4], [8], [12]]
  EBUS-2P:
    cycles: 14
    stages: [start]
    rows: [[1], [1], [5], [3], [3], [7], [11]]
  EBUS-4P:
    cycles: 14
    stages: [start]
    rows: [[1], [1], [5], [3], [3], [7], [11]]
  EBUS-FP:
    cycles: 14
    stages: [start]
    rows: [[1], [1], [5], [3], [3], [7], [11]]
  FPIPE-U:
    cycles: 35
    stages: [start]
    rows: [[1], [6], [11], [16], [21], [26], [31]]
  FPIPE-C:
    cycles: 23
    stages: [start]
    rows: [[1], [2], [7], [8], [9], [14], [19]]
  FPIPE-1P:
    cycles: 18
    stages: [start]
    rows: [[1], [2], [7], [3], [4], [9], [14]]
  FPIPE-2P:
    cycles: 18
    stages: [start]
    rows: [[1], [2], [7], [3], [4], [9], [14]]
  FPIPE-4P:
    cycles: 18
    stages: [start]
    rows: [[1], [2], [7], [3], [4], [9], [14]]
  FPIPE-FP:
    cycles: 18
    stages: [start]
    rows: [[1], [2], [7], [3], [4], [9], [14]]
