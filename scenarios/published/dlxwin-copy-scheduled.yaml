summary: The copying loop, with dependent instructions moved apart
credit: Viana, Algoritmos de Despacho de Instruções em Máquinas Super Escalares, 1997
notes: >-
  Against dlxwin-copy, moving one instruction gains 36% and 45% under the first two policies, and only 3% and 5%
  under the others.
source: |2
      lui   x1, %hi(buffer)
      addi  x2, x0, 32
  loop:
      lw    x3, 0(x1)
      addi  x2, x2, -1
      sw    x3, 64(x1)
      addi  x1, x1, 4
      bnez  x2, loop
      ebreak
      .data
      .balign 4096
  buffer:
      .zero 192
machines: [dlxwin-scalar, dlxwin-pentium, dlxwin-ppc603, dlxwin-alpha21064]
expect:
  dlxwin-scalar: {cycles: 177}
  dlxwin-pentium: {cycles: 141}
  dlxwin-ppc603: {cycles: 97}
  dlxwin-alpha21064: {cycles: 112}
