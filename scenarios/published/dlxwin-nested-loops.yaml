summary: Two nested loops under four dispatch policies
credit: Viana, Algoritmos de Despacho de Instruções em Máquinas Super Escalares, 1997
notes: >-
  The thesis has 333 cycles for the third policy, which comes from stale speculation tags in its simulator. Its
  rules give 207; the other three counts are as published.
source: |2
      addi  x1, x0, 5
  outer:
      addi  x2, x0, 16
  inner:
      addi  x2, x2, -1
      bnez  x2, inner
      addi  x1, x1, -1
      bnez  x1, outer
      ebreak
machines: [dlxwin-scalar, dlxwin-pentium, dlxwin-ppc603, dlxwin-alpha21064]
expect:
  dlxwin-scalar: {cycles: 302}
  dlxwin-pentium: {cycles: 287}
  dlxwin-ppc603: {cycles: 207}
  dlxwin-alpha21064: {cycles: 210}
