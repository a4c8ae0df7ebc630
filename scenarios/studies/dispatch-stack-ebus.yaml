summary: The dispatch stack's Table V for EBUS, with unpipelined units on eight buses, on unscheduled Livermore loops
credit: >-
  Acosta, Kjelstrup and Torng, An Instruction Issuing Approach to Enhancing Performance in Multiple Functional Unit
  Processors, 1986, Table V
programs: [unscheduled/loop-01.s, unscheduled/loop-02.s, unscheduled/loop-03.s, unscheduled/loop-04.s,
  unscheduled/loop-05.s, unscheduled/loop-06.s, unscheduled/loop-07.s, unscheduled/loop-08.s, unscheduled/loop-09.s,
  unscheduled/loop-10.s, unscheduled/loop-11.s, unscheduled/loop-12.s, unscheduled/loop-13.s, unscheduled/loop-14.s]
measure: {skip: 20000, maxInstructions: 30000}
machines:
  - {name: U, extends: ds-ebus, core: {issueWidth: 1, inOrder: true, serial: true}}
  - {name: C, extends: ds-ebus, core: {issueWidth: 1, inOrder: true}}
  - {name: 1P, extends: ds-ebus, core: {issueWidth: 1}}
  - {name: 2P, extends: ds-ebus, core: {issueWidth: 2}}
  - {name: 4P, extends: ds-ebus, core: {issueWidth: 4}}
  - {name: FP, extends: ds-ebus, core: {issueWidth: unlimited}}
  - {name: 1P-32, extends: ds-ebus, core: {issueWidth: 1, size: 32, fetchCount: 8}}
  - {name: 2P-32, extends: ds-ebus, core: {issueWidth: 2, size: 32, fetchCount: 8}}
  - {name: 4P-32, extends: ds-ebus, core: {issueWidth: 4, size: 32, fetchCount: 8}}
  - {name: FP-32, extends: ds-ebus, core: {issueWidth: unlimited, size: 32, fetchCount: 8}}
  - {name: 1P-inf, extends: ds-ebus, core: {issueWidth: 1, size: unlimited, fetchCount: unlimited}}
  - {name: 2P-inf, extends: ds-ebus, core: {issueWidth: 2, size: unlimited, fetchCount: unlimited}}
  - {name: 4P-inf, extends: ds-ebus, core: {issueWidth: 4, size: unlimited, fetchCount: unlimited}}
  - {name: FP-inf, extends: ds-ebus, core: {issueWidth: unlimited, size: unlimited, fetchCount: unlimited}}
publishedSpeedUps: {U: 1.00, C: 1.30, 1P: 2.13, 2P: 2.53, 4P: 2.57, FP: 2.57,
  1P-32: 2.13, 2P-32: 2.60, 4P-32: 2.67, FP-32: 2.67, 1P-inf: 2.13, 2P-inf: 2.63, 4P-inf: 2.67, FP-inf: 2.67}
notes: >-
  U runs one instruction at a time, and C issues one a cycle in order, as the CRAY-1 does. nP issues any n that are
  independent, and FP all of them. The stack has 16 entries and fetches 4; with -32 it has 32 and fetches 8, and with -inf it
  is unlimited. The paper's loops were compiled by hand and are not published. Ours are GCC's, with no scheduling and with
  values spread over the registers.
