import type { Plugin } from '../../kernel/index.js';
import { riscv } from './riscv/index.js';

export const isaPlugins: Plugin[] = [riscv];
