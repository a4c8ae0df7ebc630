summary: A branch that compares in ID stalls behind an add
credit: University of Maryland CMSC 411, answers to homework 4
init: {x5: 0}
source: |2
        add  x5, x5, x5
        bnez x5, done
  done:
machines:
  - {name: five-stage-branch-in-decode, extends: five-stage, core: {branchResolve: ID}}
expect:
  five-stage-branch-in-decode:
    cycles: 7
    stages: [start, memory, write]
    rows:
      - [3, 4, 5]
      - [5, 6, 7]
    registers: {x5: 0}
