/** The runs of `perm` in Collins's report on the Hatfield Superscalar Processor, 1993. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkedJson } from '../external/command.js';
import { scratchFolder } from '../external/tools.js';
import { prepare, scenarioOf } from '../support/machines.js';
import { referenceCase } from './data.js';

const folder = scratchFolder();
const UNSCHEDULED = 'core.scheduler.mode=none';

const caseOf = (name) => referenceCase('static', `hsp-perm-${name}`);

function permOf(name) {
  const { program, initial } = caseOf(name);
  return { source: program, init: initial };
}

function runPerm(name, ...settings) {
  const path = join(folder, `${name}.json`);
  writeFileSync(path, JSON.stringify(permOf(name)));
  return checkedJson(
    'run',
    path,
    '-m',
    `hsp-${name}`,
    ...[UNSCHEDULED, ...settings].flatMap((each) => ['--set', each]),
  );
}

describe("the HSP report's perm", () => {
  it('takes its published cycles on Base1', async () => {
    const { expect: published, derived } = caseOf('base1');
    const { cycles, instructions, stats } = await runPerm('base1');
    expect([cycles, stats['core.ops.issued'], instructions]).toEqual([
      published.cycles,
      published.ops_executed,
      derived.riscv_instructions_retired,
    ]);
    const delayed = await runPerm('base1', 'core.zeroBranchDelay=false');
    expect(delayed.cycles).toBe(derived.cycles_with_zero_branch_delay_off);
  });

  it('takes its published cycles on the Parallel model', async () => {
    const { expect: published, derived } = caseOf('parallel');
    const { cycles, stats } = await runPerm('parallel');
    expect([cycles, stats['core.pipeUse.0'], stats['core.buffer.emptyCycles']]).toEqual([
      published.cycles,
      derived.dispatch_groups,
      derived.buffer_empty_cycles,
    ]);
    expect((await runPerm('parallel', 'core.zeroBranchDelay=true')).cycles).toBe(derived.cycles_if_no_branch_delay);
  });

  it('gives the published statistics on the working model', async () => {
    const { expect: published, derived } = caseOf('working');
    const { cycles, stats, registers } = await runPerm('working');
    const figure = (name) => stats[`core.${name}`] ?? 0;
    const each = (figures, read) => Object.fromEntries(Object.keys(figures).map((key) => [key, read(key)]));
    const { op_counts, status, cycle_70, data_words_touched, final_registers, ...totals } = published;
    expect({
      cycles,
      ops_dispatched: figure('ops.issued'),
      ...(published.ops_executed && { ops_executed: figure('ops.carriers') + figure('ops.helpers') }),
      by_class: each(published.by_class, (name) => figure(`units.${name}.operations`)),
      branches: each(published.branches, (name) => figure(`branches.${name}`)),
      buffer_empty_cycles: figure('buffer.emptyCycles'),
      unit_denied_cycles: each(published.unit_denied_cycles, (name) => figure(`unitDeniedCycles.${name}`)),
      unit_use: each(published.unit_use, (name) =>
        published.unit_use[name].map((_, index) => figure(`unitUse.${name}${index + 1}`)),
      ),
      result_bus_use: published.result_bus_use.map((_, bus) => figure(`resultBusUse.${bus}`)),
      result_bus_denied: figure('resultBusDenials'),
      squashed_in_buffer: figure('buffer.squashed'),
    }).toEqual(totals);
    expect(derived.dispatch_by_pipe.map((_, pipe) => figure(`pipeUse.${pipe}`))).toEqual(derived.dispatch_by_pipe);
    const numbers = { a0: 10, a1: 11, a2: 12, a3: 13, sp: 2, gp: 3 };
    expect(each(final_registers, (name) => registers[`x${numbers[name]}`])).toEqual(final_registers);
  });

  it('has the published buffer and fetch addresses on the way', () => {
    const { status, cycle_70: snapshot, op_counts: executions } = caseOf('working').expect;
    const { source, init } = permOf('working');
    const simulation = prepare(scenarioOf(source, JSON.stringify(init)), 'hsp-working', { set: [UNSCHEDULED] });
    const after = (cycle, table) => {
      simulation.runThrough(cycle);
      return simulation.tables().find(({ name }) => name === table).rows;
    };
    const buffer = after(70, 'buffer');
    expect({ first: buffer[0][0], last: buffer.at(-1)[0], length: buffer.length }).toEqual(snapshot.buffer_after);
    expect(after(70, 'fetch').map(([, ...range]) => range)).toMatchObject([...snapshot.fetch_rows_after, {}]);
    const found = status.map(({ cycle }) => ({
      cycle,
      pipe0: after(cycle - 1, 'buffer')[0]?.[0] ?? null,
      fetch_pc: after(cycle, 'fetch').at(-1)[1],
    }));
    expect(found).toEqual(status);
    simulation.runThrough();
    for (const [index, count] of Object.entries(executions))
      expect(simulation.core.scheduledCode.ops[index].executions).toBe(count);
  });
});
