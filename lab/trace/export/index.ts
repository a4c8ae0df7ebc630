/** Streams a trace out in another tool's format. */
import { TagbusError } from '../../../kernel/index.js';
import type { ByteSink } from '../format.js';
import type { TraceItem } from '../items.js';
import type { TraceReader } from '../reader.js';
import { RecordBuffer } from '../record-buffer.js';
import { isSelected, kindsOf, TRACE_KINDS, type TraceFilter, type TraceKind } from '../selection.js';
import { champSim } from './champsim.js';
import { csv } from './csv.js';
import type { ExporterFactory } from './exporter.js';
import { EXPORT_FORMATS, type ExportFormat } from './formats.js';
import { jsonLines } from './json-lines.js';
import { kanata } from './kanata.js';
import { o3PipeView } from './o3-pipe-view.js';
import { perfetto } from './perfetto.js';

const EXPORTERS: Record<ExportFormat, ExporterFactory> = {
  perfetto,
  kanata,
  o3pipeview: o3PipeView,
  champsim: champSim,
  jsonl: jsonLines,
  csv,
};

/** The others show nothing but instructions. */
const WITH_EVENTS: readonly ExportFormat[] = ['perfetto', 'jsonl'];

const WITHOUT_WAITS: readonly ExportFormat[] = ['o3pipeview', 'champsim'];

const KIND_OF_ITEM: Record<Exclude<TraceItem['kind'], 'cacheAccess'>, TraceKind> = {
  retired: 'instructions',
  squashed: 'squashes',
  memoryOrder: 'memoryOrder',
  event: 'events',
  tables: 'tables',
  interval: 'intervals',
};

/**
 * Reads a trace to its end, and closes the sink. The filter selects as it would have when recording, but by default
 * keeps every kind. Returns how many items it let through.
 */
export async function exportTrace(
  reader: TraceReader,
  format: ExportFormat,
  sink: ByteSink,
  filter: TraceFilter = {},
): Promise<number> {
  if (!EXPORT_FORMATS.includes(format))
    throw new TagbusError(`There is no export format ${format}. Choose from ${EXPORT_FORMATS.join(', ')}.`);
  if (!WITH_EVENTS.includes(format)) reader.requireInstructions(`the ${format} format`);
  const kinds = new Set(kindsOf({ kinds: filter.kinds ?? TRACE_KINDS }));
  const out = new RecordBuffer(sink);
  const encoder = new TextEncoder();
  const exporter = EXPORTERS[format](reader.header, (data) => {
    if (typeof data !== 'string') return out.append(data);
    // UTF-8 takes at most three bytes for each of a string's code units.
    if (3 * data.length > out.bytes.length) return out.append(encoder.encode(data));
    const start = out.reserve(3 * data.length);
    out.length = start + encoder.encodeInto(data, out.bytes.subarray(start)).written;
  });
  let oldest = reader.header.instructions?.first ?? 1;
  let count = 0;
  for await (const items of reader.items({ explainWaits: !WITHOUT_WAITS.includes(format) })) {
    for (const item of items) {
      // An interval is written just after the instruction that ends it.
      const number = item.kind === 'retired' ? item.number : item.kind === 'interval' ? oldest - 1 : oldest;
      if (item.kind === 'retired') oldest = number + 1;
      const kind = item.kind === 'cacheAccess' ? (item.hit ? 'hits' : 'misses') : KIND_OF_ITEM[item.kind];
      if (!kinds.has(kind) || !isSelected(filter, item.cycle, number)) continue;
      exporter.add(item.kind === 'retired' && !kinds.has('values') ? { ...item, value: undefined } : item);
      count++;
    }
  }
  exporter.finish?.(reader.footer);
  out.close();
  return count;
}
