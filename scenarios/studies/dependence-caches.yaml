summary: The comparisons that a cache of dependences spares a wide dispatcher
credit: Silva, Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares, 2000
notes: >
  The cache changes no cycle. On integer programs the thesis keeps 47%, 27% and 6% of the comparisons at width 8, and
  47%, 34% and 7% at 16; this program keeps 61%, 35% and 16%, and 61%, 45% and 14%. As there, the simple cache's share
  does not depend on the width, and the intelligent one's grows with it. The thesis does not say how it counts for CA,
  and its 6% is corrected here for a wrong divisor.
stats: [core.detector.perInstruction]
program: ../workloads/quicksort.s
machines:
  - { name: DE-8, extends: silva-8, core: { detector: { mode: none } } }
  - { name: CS-8, extends: silva-8, core: { detector: { mode: simple } } }
  - { name: CI-8, extends: silva-8, core: { detector: { mode: intelligent } } }
  - { name: CA-8, extends: silva-8, core: { detector: { mode: advanced } } }
  - { name: DE-16, extends: silva-16, core: { detector: { mode: none } } }
  - { name: CS-16, extends: silva-16, core: { detector: { mode: simple } } }
  - { name: CI-16, extends: silva-16, core: { detector: { mode: intelligent } } }
  - { name: CA-16, extends: silva-16, core: { detector: { mode: advanced } } }
