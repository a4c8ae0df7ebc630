summary: A copying loop under four dispatch policies
credit: Viana, Algoritmos de Despacho de Instruções em Máquinas Super Escalares, 1997
source: |2
      lui   x1, %hi(buffer)
      addi  x2, x0, 32
  loop:
      lw    x3, 0(x1)
      sw    x3, 64(x1)
      addi  x1, x1, 4
      addi  x2, x2, -1
      bnez  x2, loop
      ebreak
      .data
      .balign 4096
  buffer:
      .zero 192
machines: [dlxwin-scalar, dlxwin-pentium, dlxwin-ppc603, dlxwin-alpha21064]
expect:
  dlxwin-scalar: {cycles: 241}
  dlxwin-pentium: {cycles: 205}
  dlxwin-ppc603: {cycles: 100}
  dlxwin-alpha21064: {cycles: 118}
