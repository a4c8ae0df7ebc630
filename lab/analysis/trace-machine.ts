import { isMapping } from '../../kernel/index.js';
import type { MachineConfig } from '../machine/sections.js';
import type { TraceHeader } from '../trace/items.js';
import { damaged } from '../trace/records.js';

/** The machine that wrote a trace. `name` is the file's, for messages. */
export function configOf({ machineJson }: TraceHeader, name: string): MachineConfig {
  try {
    const config: unknown = JSON.parse(machineJson);
    if (isMapping(config)) return config as unknown as MachineConfig;
  } catch {
    // Refused below, like JSON of the wrong shape.
  }
  throw damaged(name, 'its machine cannot be read');
}
