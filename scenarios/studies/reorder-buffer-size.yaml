summary: How large a reorder buffer a four-wide Tomasulo machine with one bus can use
credit: Hsing, Efeito da Predição de Desvios e da Interrupção Precisa no Desempenho de Processadores Super Escalares, 1993
notes: >
  Over seven programs the thesis has speed-ups of 2.5 to 3.0 with 4 entries and 3.3 to 4.4 with 32, and no gain beyond:
  the stalls move from the buffer to the stations. Its traces have no wrong path, so expect less here.
  hsing-basic has an oracle predictor as well as no reorder buffer, so its lead is not the cost of the buffer alone.
stats: [core.dispatchStalls.reorderBuffer, core.dispatchStalls.station]
program: ../workloads/quicksort.s
measure: { warmup: 50000 }
machines:
  - hsing-sequential
  - { name: 4 entries, extends: hsing-modified, core: { reorderBufferEntries: 4 } }
  - { name: 8 entries, extends: hsing-modified, core: { reorderBufferEntries: 8 } }
  - { name: 16 entries, extends: hsing-modified, core: { reorderBufferEntries: 16 } }
  - { name: 32 entries, extends: hsing-modified }
  - { name: 128 entries, extends: hsing-modified, core: { reorderBufferEntries: 128 } }
  - hsing-basic
