/** JSON Lines: the header, each item as the reader gives it, and the footer. `kind` tells them apart. */
import { escapeHighControls } from '../../input/control-characters.js';
import { siteOf, type TraceInstruction } from '../items.js';
import { type ExporterFactory, hex } from './exporter.js';

export const jsonLines: ExporterFactory = (header, write) => {
  const line = (value: object): void => write(`${escapeHighControls(JSON.stringify(value))}\n`);
  const programSha256 = Array.from(header.programSha256, (byte) => byte.toString(16).padStart(2, '0')).join('');
  const brief = <T extends { instruction: TraceInstruction }>(holder: T | undefined): object | undefined =>
    holder && { ...holder, instruction: siteOf(holder.instruction) };
  line({ kind: 'header', ...header, programSha256 });
  return {
    add(item) {
      switch (item.kind) {
        case 'retired':
          return line({ ...brief(item), value: item.value === undefined ? undefined : hex(item.value) });
        case 'squashed':
          return line({ ...brief(item) });
        case 'memoryOrder':
          return line({ ...item, access: brief(item.access), other: brief(item.other) });
        case 'cacheAccess':
          return line({ ...item, subject: brief(item.subject) });
        case 'event': {
          const fields = Object.entries(item.fields).map(([name, value]) => [name, asJson(value)]);
          return line({ ...item, fields: Object.fromEntries(fields), subject: brief(item.subject) });
        }
        default:
          return line(item);
      }
    },
    finish: (footer) => footer && line({ kind: 'footer', ...footer }),
  };
};

/** As in `run --json`, an integer beyond 2^53 and a float that is not finite are strings. */
function asJson(value: unknown): unknown {
  return typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)) ? String(value) : value;
}
