import type { Probe, Statistics } from '../../../kernel/index.js';
import { formatOp, type Hart, type Op, OpKind, type PluginEvent } from '../../contracts/index.js';
import type { UnitPool } from '../../parts/index.js';

/** What became of the ops that issued. Each is counted under exactly one of the first four. */
export class OpCounts {
  carriers = 0;
  helpers = 0;
  annulled = 0;
  trapped = 0;
  private readonly branches = { executed: 0, taken: 0, conditional: 0, conditionalTaken: 0, calls: 0, indirect: 0 };

  constructor(
    { units }: UnitPool,
    statistics: Statistics,
    private readonly hart: Hart,
    private readonly probe: Probe<PluginEvent>,
  ) {
    statistics.group('ops', () => {
      const { carriers, helpers, annulled, trapped } = this;
      return Object.entries({ issued: carriers + helpers + annulled + trapped, carriers, helpers, annulled, trapped });
    });
    statistics.group('branches', () => Object.entries(this.branches));
    statistics.group('unitUse', () =>
      units.flatMap(({ name, operations }) => (operations > 0 ? [[name, operations]] : [])),
    );
  }

  /** Tells a trace of something that leaves no mark on any instruction's own record. */
  report(name: 'op.annul' | 'op.squash' | 'op.invalidate' | 'op.trap' | 'op.kill' | 'op.branch', op: Op): void {
    if (this.probe.active) this.emit(name, op);
  }

  countBranch(op: Op, taken: boolean): void {
    const { branches } = this;
    const { kind, destination } = op;
    if (taken) this.report('op.branch', op);
    branches.executed++;
    if (taken) branches.taken++;
    if (kind === OpKind.Branch || kind === OpKind.TestAndBranch) {
      branches.conditional++;
      if (taken) branches.conditionalTaken++;
    } else {
      if (destination !== 0) branches.calls++;
      if (kind === OpKind.IndirectJump) branches.indirect++;
    }
  }

  /** @cold */
  private emit(name: string, op: Op): void {
    this.probe.emit({ name, fields: { op: formatOp(op, this.hart), pc: op.instruction.pc >>> 0 } });
  }
}
