summary: The size, organisation and policies of a branch target buffer, beside Hsing's figures for compress
credit: Hsing, Efeito da Predição de Desvios e da Interrupção Precisa no Desempenho de Processadores Super Escalares, 1993, sections 6.1 to 6.4
notes: >-
  Our program compresses a text too, but it is far smaller than SPEC's compress, and optimised. So a small buffer holds its
  branches, and they are harder to predict: in the thesis's traces under a tenth are taken. That is also why a miss, which is
  guessed taken, costs so much more there. Our accuracy counts jumps and returns as well as conditional branches.
program: memory-models.s
measure: {warmup: 20000}
machines:
  - hsing-sequential
  - name: direct-4
    <<: &machine {extends: hsing-modified, core: {reorderBufferEntries: 256}}
    predictor:
      use: chain
      children:
        - &btb {use: btb, sets: 4, ways: 1, kinds: [conditional], allocate: all, automaton: jump, newEntry: strong}
        - &taken {use: static, direction: always}
  - {name: direct-16, <<: *machine, predictor: {children: [{<<: *btb, sets: 16}, *taken]}}
  - {name: direct-64, <<: *machine, predictor: {children: [{<<: *btb, sets: 64}, *taken]}}
  - {name: direct-512, <<: *machine, predictor: {children: [{<<: *btb, sets: 512}, *taken]}}
  - {name: full-4, <<: *machine, predictor: {children: [{<<: *btb, sets: 1, ways: 4}, *taken]}}
  - {name: full-8, <<: *machine, predictor: {children: [&full {<<: *btb, sets: 1, ways: 8}, *taken]}}
  - {name: full-16, <<: *machine, predictor: {children: [{<<: *btb, sets: 1, ways: 16}, *taken]}}
  - {name: full-64, <<: *machine, predictor: {children: [{<<: *btb, sets: 1, ways: 64}, *taken]}}
  - name: one-bit-8
    <<: *machine
    predictor: {children: [{use: btb, sets: 1, ways: 8, kinds: [conditional], allocate: all, counterBits: 1}, *taken]}
  - {name: random-8, <<: *machine, predictor: {children: [{<<: *full, replacement: random}, *taken]}}
  - {name: taken-only-8, <<: *machine, predictor: {children: [{<<: *btb, sets: 2, ways: 4, allocate: taken}, static]}}
publishedSpeedUps:
  {direct-4: 3.30, direct-16: 3.45, direct-64: 3.87, direct-512: 4.10, full-4: 3.45, full-8: 3.46,
    full-16: 3.98, full-64: 4.10}
publishedStats:
  predictor.accuracy:
    {direct-4: 0.178, direct-16: 0.349, direct-64: 0.647, direct-512: 0.989, full-4: 0.351, full-8: 0.364,
      full-16: 0.869, full-64: 0.989, one-bit-8: 0.371, random-8: 0.120, taken-only-8: 0.960}
