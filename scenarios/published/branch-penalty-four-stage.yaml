summary: A taken branch in four stages, predicted and not
credit: Hsing, Efeito da Predição de Desvios e da Interrupção Precisa no Desempenho de Processadores Super Escalares, 1993
source: |2
      addi x5, x0, 1
      addi x6, x0, 2
      beq  x0, x0, target
      addi x7, x0, 3
      addi x8, x0, 4
  target:
      addi x9, x0, 5
      addi x10, x0, 6
machines:
  - {name: fall-through, extends: cv32e40x}
  - {name: predicted, extends: cv32e40x, predictor: oracle}
expect:
  fall-through:
    cycles: 10
    stages: [fetch, decode, start, write]
    rows:
      - [1, 2, 3, 4]
      - [2, 3, 4, 5]
      - [3, 4, 5, 6]
      - [6, 7, 8, 9]
      - [7, 8, 9, 10]
    registers: {x7: 0, x8: 0}
  predicted:
    cycles: 8
    stages: [fetch, decode, start, write]
    rows:
      - [1, 2, 3, 4]
      - [2, 3, 4, 5]
      - [3, 4, 5, 6]
      - [4, 5, 6, 7]
      - [5, 6, 7, 8]
    registers: {x7: 0, x8: 0}
