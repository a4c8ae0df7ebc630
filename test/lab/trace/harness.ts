import { TraceReader } from '../../../lab/trace/reader.js';
import { TraceWriter } from '../../../lab/trace/writer.js';
import { concatenate } from '../../../plugins/isa/riscv/system/bytes.js';
import { prepare } from '../../support/machines.js';

export const LOOP = `
  .data
words: .word 3, 5, 7
  .text
main:
  la a0, words
  li a1, 3
loop:
  lw a2, 0(a0)
  addi a0, a0, 4
  addi a1, a1, -1
  bnez a1, loop
`;

/** Runs with a trace into memory. `throughCycle` stops the run as an interrupt does. */
export async function traced(scenario, machine, { throughCycle = Infinity, ...options } = {}) {
  const simulation = prepare(scenario, machine, { check: false, ...options });
  const pieces = [];
  const writer = await TraceWriter.attach(simulation, { write: (bytes) => pieces.push(bytes.slice()), close() {} });
  simulation.runThrough(throughCycle);
  const result = simulation.finish();
  writer.finish(result);
  return { result, pieces, bytes: concatenate(pieces) };
}

export async function drain(reader) {
  const retired = [];
  for await (const batch of reader.batches()) retired.push(...batch);
  return { header: reader.header, footer: reader.footer, truncation: reader.truncation, retired };
}

export async function read(...pieces) {
  return drain(await TraceReader.open(pieces, 'test.pb'));
}
