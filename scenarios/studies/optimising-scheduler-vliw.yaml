summary: What each step of the optimising scheduler gains on the VLIW, added one at a time
programs: [livermore-01, livermore-07, livermore-10, livermore-13, livermore-14, queens, puzzle, bubble-sort, tree-sort]
machines:
  - {name: global, extends: vliw, core: {scheduler: {mode: global}}}
  - {name: regions, extends: vliw, core: {scheduler: {hoistFloats: false, moduloSchedule: false}}}
  - {name: floats, extends: vliw, core: {scheduler: {moduloSchedule: false}}}
  - {name: modulo, extends: vliw, core: {scheduler: {expandVariables: false, followStrides: false}}}
  - {name: strides, extends: vliw, core: {scheduler: {expandVariables: false, testOverlap: false}}}
  - {name: overlap, extends: vliw, core: {scheduler: {expandVariables: false}}}
  - {name: expansion, extends: vliw, core: {scheduler: {forwardStores: false, checkAddresses: false}}}
  - {name: forwarding, extends: vliw, core: {scheduler: {checkAddresses: false}}}
  - {name: checks, extends: vliw}
  - {name: profile, extends: vliw, core: {scheduler: {profile: true}}}
notes: >-
  The core is the same throughout, and each machine adds a step to the one before. regions converts two-armed branches,
  fills more delays and limits growth; floats hoists floating-point ops; modulo overlaps iterations in the program's own
  registers. None gains much while every load waits for the last store. strides frees the loads whose arrays are known,
  and overlap tests the others at the loop's entry. expansion renames results into scratch registers, forwarding passes a
  stored value on in one, and checks compares computed addresses as the loop runs. That is the vliw preset. profile
  chooses paths from a run of the same program.
