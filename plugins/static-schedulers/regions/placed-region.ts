/** A region whose ops have their cycles, in the form that its core needs. Its delays are filled when it is first run. */
import type { Op } from '../../contracts/index.js';
import type { Context } from './context.js';
import { worthFilling } from './growth.js';
import { intoPackets, PacketPlacer } from './packet-code.js';
import type { Region } from './region.js';
import { fillDelays, SequentialPlacer } from './sequential-code.js';

export interface PlacedRegion {
  /** What a branch to it may copy: the first ops, which filling will not change. On a VLIW, all of them once it is filled. */
  copyable: readonly Op[];
  /** About how long it takes, if no side exit is taken. */
  readonly cycles: number;
  /** Call it once. `codeAt` gives what may be copied from where a branch goes. */
  fill(codeAt: (branch: Op) => readonly Op[]): readonly Op[];
}

/** `offsetOf` says how many ops into its target's code each branch is to go. */
export function placeRegion(
  region: Region,
  context: Context,
  offsetOf: (branch: Op) => number = () => 0,
): PlacedRegion {
  const { resources, options } = context;
  const { target } = resources;
  const placer = new (target.exposesLatencies ? PacketPlacer : SequentialPlacer)(region, resources, options);
  const ops = placer.place();
  for (const op of ops) if (op.branches) op.offset = offsetOf(op);
  if (!(placer instanceof PacketPlacer)) {
    // Filling hides most of the closing branch's delay.
    const cycles = ops[ops.length - 1].cycle + Math.min(2, resources.branchCycles);
    return {
      copyable: ops,
      cycles,
      fill: (codeAt) => fillDelays(ops, codeAt, worthFilling(region, ops, context), target),
    };
  }
  const cycles = placer.lengthCycles;
  const placed: PlacedRegion = {
    copyable: placer.packetsBefore(ops.find((op) => op.controlsIssue)?.cycle ?? 0),
    cycles,
    fill(codeAt) {
      const otherAt = (branch: Op): readonly Op[] | undefined => {
        const code = codeAt(branch);
        return code === placed.copyable ? undefined : code;
      };
      const fills = options.fillFromTargets && options.fill !== 'none';
      return (placed.copyable = intoPackets(fills ? placer.filled(otherAt) : ops, cycles));
    },
  };
  return placed;
}
