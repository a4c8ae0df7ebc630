import { concatenateBytes } from '../../../kernel/index.js';
import { recordTrace } from '../../../lab/host/trace-file.js';
import { exportTrace } from '../../../lab/trace/export/index.js';
import { TraceReader } from '../../../lab/trace/reader.js';
import { DEFAULT_COMPARISON } from '../../../plugins/machines/index.js';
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

export const FAMILIES = ['functional', ...DEFAULT_COMPARISON];

/** The store's address is late, so a machine that speculates lets the load pass it, and must replay the load. */
export const HAZARDS = `
  .data
cell: .word 0, 0
  .text
main:
  la s0, cell
  li s1, 6
  li s2, 1
loop:
  div t0, s0, s2
  sw s1, 0(t0)
  lw t1, 0(s0)
  sw t1, 4(s0)
  lw t2, 4(s0)
  call leaf
  addi s1, s1, -1
  bnez s1, loop
  j done
leaf:
  add a0, t1, t2
  ret
done:
  nop
`;

const sinkInto = (pieces) => ({ write: (bytes) => pieces.push(bytes.slice()), close() {} });

export const open = (bytes, name = 'test.pb') => TraceReader.open([bytes], name);

export async function exported(bytes, format, filter) {
  const pieces = [];
  await exportTrace(await open(bytes), format, sinkInto(pieces), filter);
  return Buffer.concat(pieces);
}

/** Runs with a trace into memory. `throughCycle` stops the run as an interrupt does; `meddle` gets it before it starts. */
export async function traced(scenario, machine, { throughCycle = Infinity, trace = {}, meddle, ...options } = {}) {
  const simulation = prepare(scenario, machine, { check: false, ...options });
  const pieces = [];
  const writer = recordTrace(simulation, sinkInto(pieces), trace);
  meddle?.(simulation);
  simulation.runThrough(throughCycle);
  const result = simulation.finish();
  writer.finish(result);
  return { result, pieces, bytes: concatenateBytes(pieces) };
}

/** Without what depends on the rest of a file: the ids of instructions, and statistics that have gone back to 0. */
export function comparable(items) {
  return JSON.parse(
    JSON.stringify(items, (key, value) => {
      if (key === 'id' || (key.includes('.') && value === 0)) return undefined;
      // A reader works these out from the instructions before, which a filter may have left out.
      if (key === 'waits') return value.filter(({ before, reason }) => before !== 'commit' && reason !== 'behind');
      if (key === 'on' || key === 'onWrongPath') return undefined;
      return typeof value === 'bigint' ? String(value) : value;
    }),
  );
}

export const ofKind = (items, kind) => items.filter((item) => item.kind === kind);

export async function drain(reader) {
  const items = [];
  for await (const batch of reader.items()) items.push(...batch);
  const retired = ofKind(items, 'retired');
  return { header: reader.header, footer: reader.footer, truncation: reader.truncation, items, retired };
}

export async function read(...pieces) {
  return drain(await TraceReader.open(pieces, 'test.pb'));
}
