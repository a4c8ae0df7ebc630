/** `tagbus/trace`: read what `run --trace` wrote. Whatever is exported here must keep working. */
export type {
  RetiredInstruction,
  SquashedInstruction,
  TraceFooter,
  TraceHeader,
  TraceInstruction,
  TraceItem,
} from '../trace/items.js';
export { TraceReader } from '../trace/reader.js';
export { openTraceFile } from './trace-file.js';
