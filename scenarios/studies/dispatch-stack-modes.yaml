summary: What each issue mode of the dispatch stack gains on the Livermore loops, beside the paper's figures
credit: >-
  Acosta, Kjelstrup and Torng, An Instruction Issuing Approach to Enhancing Performance in Multiple Functional Unit
  Processors, 1986, Tables IV and V, for the PARA unit
programs: [livermore-01, livermore-02, livermore-03, livermore-04, livermore-05, livermore-06, livermore-07,
  livermore-08, livermore-09, livermore-10, livermore-11, livermore-12, livermore-13, livermore-14]
machines:
  - {name: U, extends: ds-para, core: {issueWidth: 1, inOrder: true, serial: true}}
  - {name: 1P, extends: ds-para, core: {issueWidth: 1}}
  - {name: "2P[16:4]", extends: ds-para}
  - {name: "4P[16:4]", extends: ds-para, core: {issueWidth: 4}}
  - {name: "4P[32:8]", extends: ds-para, core: {issueWidth: 4, size: 32, fetchCount: 8}}
  - {name: "FP[32:8]", extends: ds-para, core: {issueWidth: unlimited, size: 32, fetchCount: 8}}
  - {name: FP, extends: ds-para, core: {issueWidth: unlimited, size: unlimited, fetchCount: unlimited}}
publishedSpeedUps: {U: 1, 1P: 1, "2P[16:4]": 1.71, "4P[16:4]": 2.4, "4P[32:8]": 2.51, "FP[32:8]": 2.78, FP: 2.79}
notes: >-
  The paper's loops were compiled by hand, unoptimised, so the difference lies in the code. Two-wide we gain
  more, because gcc's scheduler puts independent instructions next to each other: without it (-fno-schedule-insns
  -fno-schedule-insns2) 2P gains 1.63. At the widest we gain less, because nothing enters the stack behind a branch and
  optimised loop bodies are short: loops 3, 4, 11 and 12 stop near 2 at any width. Unrolled and spread over more
  registers (-funroll-loops -frename-registers), FP gains 4.00. dispatch-stack-para and its three siblings use code
  that is nearer to the paper's.
