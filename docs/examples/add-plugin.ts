import { run, type RunResult } from 'tagbus';
import twoBit from './two-bit.js';

const source = 'li a0, 100\n loop: addi a0, a0, -1\n bnez a0, loop';
const result: RunResult = run({ source }, { plugins: [twoBit], set: ['predictor=twoBit', 'predictor.entries=16'] });
console.log(`${result.stats['predictor.updates']} branches in ${result.instructions} instructions`);
