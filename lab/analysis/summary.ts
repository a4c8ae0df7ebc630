/** Where the cycles of a trace went: by cause, and to which instructions, branches and loads. */
import { type Limit, limitsOf } from '../run/limits.js';
import type { Profile } from '../run/profile.js';
import { type Site, siteOf, type TraceFooter, type TraceItem } from '../trace/items.js';
import type { TraceReader } from '../trace/reader.js';
import { configOf } from './trace-machine.js';
import { type Cost, Costs, total } from './costs.js';
import { describePart } from './coverage.js';
import { ProfileRecorder } from './profile/recorder.js';

export interface SiteCost extends Site {
  readonly executions: number;
  readonly traps: number;
  readonly cycles: number;
  readonly causes: Readonly<Record<string, number>>;
  readonly mispredictions: number;
  readonly misses: number;
  readonly missCycles: number;
}

export interface TraceSummary {
  readonly program: string;
  readonly machine: string;
  /** How the run ended, unless the trace is cut short. */
  readonly exit: TraceFooter['exit'] | undefined;
  readonly truncation: string | undefined;
  /** Present if the run skipped instructions or was stopped: a sentence that says what its trace covers. */
  readonly coverage: string | undefined;
  /** The numbers of the first and last instructions, if the trace holds only a part of its run. */
  readonly part: { readonly first: number; readonly last: number } | undefined;
  /** These four are the run's own totals or, for a part, what is charged to its instructions. */
  readonly cycles: number;
  readonly instructions: number;
  readonly ipc: number;
  readonly cycleCauses: Readonly<Record<string, number>>;
  /** The cycles that are charged to instructions. They differ only if the core divided its cycles by a rule of its own. */
  readonly chargedCauses: Readonly<Record<string, number>>;
  /** As in the run's result. */
  readonly limits: readonly Limit[];
  /** How many records there are, by what they report: `retired`, `l1d miss`, `replay`, an event's name. */
  readonly records: Readonly<Record<string, number>>;
  readonly costliest: Readonly<Record<'instructions' | 'branches' | 'loads', readonly SiteCost[]>>;
  /** As that of `run --profile`, less the utilisation. Its lists are whole. */
  readonly profile: Profile;
}

/** Reads a trace to its end. `top` is the length of each list. */
export async function summariseTrace(reader: TraceReader, top = 10): Promise<TraceSummary> {
  reader.requireInstructions('a summary');
  const recorder = new ProfileRecorder();
  const costs = new Costs(recorder);
  const records = new Map<string, number>();
  let last = 0;
  let completed = 0;
  for await (const items of reader.items({ explainWaits: false })) {
    for (const item of items) {
      const name = nameOf(item);
      records.set(name, (records.get(name) ?? 0) + 1);
      recorder.addTraced(item);
      if (item.kind !== 'retired') continue;
      costs.addTraced(item);
      last = item.number;
      if (!item.trapped) completed++;
    }
  }
  const { header, footer, truncation } = reader;
  const whole = footer?.instructions === completed ? footer : undefined;
  if (whole !== undefined) costs.finish(whole.cycleCauses);
  const chargedCauses = costs.causes();
  const cycles = whole?.cycles ?? total(chargedCauses);
  const all = costs.all;
  const costliest = (
    candidates: readonly Cost[],
    weight: (cost: Cost) => number,
    tieBreak: typeof weight,
  ): SiteCost[] =>
    candidates
      .filter((cost) => weight(cost) + tieBreak(cost) > 0)
      .sort((a, b) => weight(b) - weight(a) || tieBreak(b) - tieBreak(a))
      .slice(0, top)
      .map(({ instruction, ...cost }) => ({
        ...siteOf(instruction),
        ...cost,
        causes: Object.fromEntries(cost.causes),
      }));
  return {
    program: header.programName,
    machine: header.machineName,
    exit: footer?.exit ?? undefined,
    truncation,
    coverage: footer?.exit ? describePart(footer) : undefined,
    part: whole ? undefined : { first: last - costs.executions + 1, last },
    cycles,
    instructions: completed,
    ipc: cycles === 0 ? 0 : completed / cycles,
    cycleCauses: whole?.cycleCauses ?? chargedCauses,
    chargedCauses,
    limits: whole === undefined ? [] : limitsOf({ ...whole, machine: { config: configOf(header, reader.name) } }),
    records: Object.fromEntries(records),
    costliest: {
      instructions: costliest(
        all,
        (cost) => cost.cycles,
        (cost) => cost.executions,
      ),
      branches: costliest(
        all.filter(({ instruction }) => instruction.branchKind !== 0),
        (cost) => cost.causes.get('branch') ?? 0,
        (cost) => cost.mispredictions,
      ),
      loads: costliest(
        all.filter(({ instruction }) => instruction.readsMemory),
        (cost) => cost.causes.get('memory') ?? 0,
        (cost) => cost.missCycles,
      ),
    },
    profile: recorder.profileOf(all),
  };
}

function nameOf(item: TraceItem): string {
  if (item.kind === 'cacheAccess') return `${item.cache} ${item.hit ? 'hit' : 'miss'}`;
  if (item.kind === 'memoryOrder') return item.action;
  return item.kind === 'event' ? item.name : item.kind;
}
