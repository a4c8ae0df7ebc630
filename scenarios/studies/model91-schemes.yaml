summary: What stations and then the common data bus gave the Model 91, on the Livermore loops
credit: Tomasulo, An Efficient Algorithm for Exploiting Multiple Arithmetic Units, 1967
programs: [livermore-01, livermore-02, livermore-03, livermore-04, livermore-05, livermore-06, livermore-07,
  livermore-08, livermore-09, livermore-10, livermore-11, livermore-12, livermore-13, livermore-14]
machines:
  - {name: busy-bit, extends: ibm360-91, core: {scheme: busyBit}}
  - {name: stations-only, extends: ibm360-91, core: {scheme: stationsOnly}}
  - {name: bus-no-loop-mode, extends: ibm360-91, core: {loopDoublewords: 0}}
  - {name: common-data-bus, extends: ibm360-91}
notes: >-
  The paper's hand-coded loop, m91-pde-loop, gains far more from the bus, because System/360 had four floating-point
  registers. Compiled for 32, code seldom meets a busy destination, and one decode a cycle becomes the limit: losing loop
  mode costs more than the bus gives.
