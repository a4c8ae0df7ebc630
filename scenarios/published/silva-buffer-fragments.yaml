summary: Pieces of basic blocks in an eight-slot dispatch buffer
credit: Silva, Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares, 2000
notes: The first and third groups are those of Figure 3.5. Block x, which aligns them, is ours.
source: |2
  c:  .rept 4
      nop
      .endr
      bnez s2, e
  d:  nop
      nop
      bnez s2, done
  x:  li   s2, 1
      .rept 4
      nop
      .endr
      j    c
  e:  nop
      nop
      j    d
  done:
machines: [silva-8]
expect:
  silva-8:
    tables:
      - cycle: 3
        table: dispatchGroup
        columns: [slot, block, index]
        rows: [[1, c, 1], [2, c, 2], [3, c, 3], [4, c, 4], [5, c, 5], [6, d, 1], [7, d, 2], [8, d, 3]]
      - cycle: 4
        table: dispatchGroup
        columns: [slot, block, index]
        rows: [[1, x, 1], [2, x, 2], [3, x, 3], [4, x, 4], [5, x, 5], [6, x, 6], [7, c, 1], [8, c, 2]]
      - cycle: 5
        table: dispatchGroup
        columns: [slot, block, index]
        rows: [[1, c, 3], [2, c, 4], [3, c, 5], [4, e, 1], [5, e, 2], [6, e, 3], [7, d, 1], [8, d, 2]]
      - cycle: 6
        table: dispatchGroup
        columns: [slot, block, index]
        rows: [[1, d, 3]]
