/** Gathers the data for a page from a trace, as the collector does from a run. */
import { TagbusError } from '../../../kernel/index.js';
import { byCause, NEVER, type Stage, STAGES } from '../../../plugins/contracts/index.js';
import { CYCLE_CAUSES } from '../../../plugins/contracts/waits.js';
import type { Exit } from '../../run/simulation.js';
import type { TimelineRange } from '../../run/timeline.js';
import { REACH } from '../../run/waits/blockers.js';
import type { ByteSource } from '../../trace/format.js';
import type { RetiredInstruction, SquashedInstruction, TraceHeader, TraceInstruction } from '../../trace/items.js';
import { TraceReader } from '../../trace/reader.js';
import { Costs } from '../costs.js';
import { ProfileRecorder } from '../profile/recorder.js';
import { configOf } from '../trace-machine.js';
import { Execution, Fate, type Listed, listedOf } from './execution.js';
import { numberWrongPaths } from './pipeline-window.js';
import { RunRecorder, type RunReport, type Totals } from './run-report.js';

/** `warning` says what the report lacks, if the trace is cut short or filtered. */
export async function reportOfTrace(
  source: ByteSource,
  name: string,
  range: TimelineRange,
): Promise<{ report: RunReport; warning?: string }> {
  const reader = await TraceReader.open(source, name);
  reader.requireInstructions('a pipeline diagram');
  const { header } = reader;
  const stages = header.stages.filter((stage) => STAGES.includes(stage.name as Stage) && stage.label !== '');
  const labels = Object.fromEntries(stages.map((stage) => [stage.name, stage.label]));
  const units = header.units.map((unit) => unit.name);
  const read = executionReader(header);
  const profile = new ProfileRecorder();
  const costs = new Costs(profile);
  let completed = 0;
  const early: SquashedInstruction[] = [];
  let recorder: RunRecorder | undefined;
  const squash = (into: RunRecorder, item: SquashedInstruction): void => {
    const execution = read(item);
    execution.number = into.retired + 1;
    execution.cutShort();
    into.pipeline.add(execution);
  };

  for await (const items of reader.items()) {
    for (const item of items) {
      profile.addTraced(item);
      if (item.kind === 'squashed' && recorder !== undefined) squash(recorder, item);
      else if (item.kind === 'squashed' && early.length < range.last - range.first) early.push(item);
      if (item.kind !== 'retired') continue;
      if (recorder === undefined) {
        // A filtered trace starts in the middle of its run.
        const skipped = Math.max(0, item.number - range.first);
        recorder = new RunRecorder(
          header.firstCycle,
          labels,
          units,
          {
            first: range.first + skipped,
            last: range.last + skipped,
          },
          header.registers,
        );
        recorder.pipeline.levels = header.loadLevels;
        recorder.retired = item.number - 1;
        if (item.number > 1) recorder.lastCycle = item.cycle - 1;
        for (const squashed of early) squash(recorder, squashed);
      }
      recorder.retire(read(item));
      costs.addTraced(item);
      if (!item.trapped) completed++;
    }
  }
  if (recorder === undefined) throw new TagbusError(`${name} holds no retired instruction. Record more of the run.`);
  if (reader.footer?.instructions === completed) costs.finish(reader.footer.cycleCauses);
  const report = recorder.report(
    totalsOf(reader, recorder),
    '',
    { costs: costs.all, profile: profile.profileOf(costs.all) },
    numberWrongPaths(recorder.pipeline.snapshot()),
  );
  const filtered = header.cycles !== null || header.instructions !== null;
  const part = `${name} holds a part of its run. Only its totals are of the whole.`;
  return { report, warning: reader.truncation ?? (filtered ? part : undefined) };
}

function executionReader(header: TraceHeader): (item: RetiredInstruction | SquashedInstruction) => Execution {
  const execution = new Execution();
  const listing = new WeakMap<TraceInstruction, Listed>();
  // A trace numbers the instructions that trap, and a page does not.
  const traps: number[] = [];
  let forgottenTraps = 0;
  const renumber = (number: number): number => {
    const last = traps.findLastIndex((trap) => trap <= number);
    return number === 0 || traps[last] === number ? 0 : number - (last + 1) - forgottenTraps;
  };
  return (item) => {
    const listed = listing.get(item.instruction) ?? listedOf(item.instruction, header.registers);
    listing.set(item.instruction, listed);
    const retired = item.kind === 'retired' ? item : undefined;
    execution.instruction = listed;
    execution.id = item.fetchId;
    execution.lastCycle = item.cycle;
    execution.fate = !retired
      ? Fate.Squashed
      : retired.trapped
        ? Fate.Trapped
        : retired.mispredicted
          ? Fate.Mispredicted
          : Fate.Retired;
    execution.unit = item.unit === undefined ? -1 : header.units.indexOf(item.unit);
    execution.level = retired?.servedBy === undefined ? -1 : header.loadLevels.indexOf(retired.servedBy);
    execution.hasAddress = retired?.address !== undefined;
    execution.address = (retired?.address ?? 0) | 0;
    STAGES.forEach((stage, index) => (execution.cycles[index] = item.cycles[stage] ?? NEVER));
    execution.waits = (retired?.waits ?? []).flatMap(({ before, cycles, on, ...wait }) =>
      STAGES.includes(before as Stage)
        ? { before: before as Stage, ...wait, ...(cycles > 0 && { cycles }), on: on.map(renumber).filter(Boolean) }
        : [],
    );
    execution.producers = retired?.producers.map(renumber) ?? [];
    if (retired?.trapped && traps.push(retired.number) > 2 * REACH) forgottenTraps += traps.splice(0, REACH).length;
    return execution;
  };
}

function totalsOf({ name, header, footer }: TraceReader, recorder: RunRecorder): Totals {
  const cycles = footer?.cycles ?? recorder.lastCycle - header.firstCycle + 1;
  const instructions = footer?.instructions ?? recorder.retired;
  const cycleCauses = byCause([]);
  for (const cause of CYCLE_CAUSES) cycleCauses[cause] = footer?.cycleCauses[cause] ?? 0;
  const { reason = 'interrupted', code = 0, message } = footer?.exit ?? {};
  return {
    machine: { name: header.machineName, config: configOf(header, name) },
    program: header.programName,
    exit: { reason: reason as Exit['reason'], code, ...(message && { message }) },
    ipc: instructions / (cycles || 1),
    stats: { ...footer?.stats },
    measured: footer?.measured,
    ...{ cycles, instructions, cycleCauses },
  };
}
