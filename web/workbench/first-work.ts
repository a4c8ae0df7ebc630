import type { Work } from './link.js';

const source = `# The dot product of two vectors.
# Edit it, and the diagrams follow.
        .data
a:      .word 1, 2, 3, 4, 5, 6, 7, 8
b:      .word 8, 7, 6, 5, 4, 3, 2, 1

        .text
main:   la   t0, a
        li   t1, 8
        li   a0, 0
loop:   lw   t2, 0(t0)
        lw   t3, 32(t0)
        mul  t4, t2, t3
        add  a0, a0, t4
        addi t0, t0, 4
        addi t1, t1, -1
        bnez t1, loop

        li   a7, 1      # print a0
        ecall
`;

/** With caches, the diagram of so short a program would be mostly its first misses. */
const withIdealMemory = (preset: string): string => `extends: ${preset}\ncaches: null\nmemory:\n  latencyCycles: 0\n`;

/** What the workbench shows when it has no link. */
export const FIRST_WORK: Work = {
  program: { name: 'dot-product.s', source, setup: '', input: '' },
  machines: ['inorder', 'ooo'].map(withIdealMemory),
};
