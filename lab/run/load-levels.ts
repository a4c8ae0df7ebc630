/** Names the level of memory that served each load: a cache, main memory, or an older store. */
import type { PluginLookup } from '../../kernel/index.js';
import { dataCachesOf } from '../../plugins/contracts/cache-hierarchy.js';
import type { InFlight } from '../../plugins/contracts/in-flight.js';
import { Route } from '../../plugins/contracts/instruction.js';
import type { InstructionWindow } from '../../plugins/contracts/window.js';
import type { MachineConfig } from '../machine/sections.js';

export class LoadLevels {
  /** From the core outward, and then `forwarded`. There are none without a data cache, as there is little to tell apart. */
  readonly names: readonly string[];

  /** Make it before the first cycle. */
  constructor(window: InstructionWindow, { caches = {} }: MachineConfig, plugins: PluginLookup) {
    // A cache from outside need not say when it had to ask the next level.
    const named = dataCachesOf(caches, plugins).map((name) =>
      caches[name].use === 'setAssociative' ? name : `${name} or below`,
    );
    this.names = named.length === 0 ? [] : [...named, 'memory', 'forwarded'];
    window.notesLevels = named.length > 0;
  }

  /** An index into `names`, or -1 if it is no load, has not been served, or its memory unit does not tell. */
  indexOf({ id, levelId, level, route, missDelay }: InFlight): number {
    if (levelId !== id || route !== Route.Load || missDelay < 0) return -1;
    return level < 0 ? this.names.length - 1 : Math.min(level, this.names.length - 2);
  }
}
