summary: A counted loop under four dispatch policies
credit: Viana, Algoritmos de Despacho de Instruções em Máquinas Super Escalares, 1997
source: |2
      addi  x8, x0, 16
  loop:
      addi  x8, x8, -1
      bnez  x8, loop
      ebreak
machines: [dlxwin-scalar, dlxwin-pentium, dlxwin-ppc603, dlxwin-alpha21064]
expect:
  dlxwin-scalar: {cycles: 65}
  dlxwin-pentium: {cycles: 61}
  dlxwin-ppc603: {cycles: 47}
  dlxwin-alpha21064: {cycles: 48}
