/** The call stacks of a trace, which are those that `run --folded` gives. */
import type { TraceReader } from '../../trace/reader.js';
import { isSelected, type TraceFilter } from '../../trace/selection.js';
import { Costs } from '../costs.js';
import { ProfileRecorder } from './recorder.js';
import { CallStacks } from './stacks.js';

/** Reads a trace to its end. Instructions that the filter leaves out are not charged, but their calls are followed. */
export async function foldTrace(reader: TraceReader, filter: TraceFilter = {}): Promise<CallStacks> {
  reader.requireInstructions('the folded format');
  const stacks = new CallStacks(reader.header.branchKinds.indexOf('return'));
  const costs = new Costs(new ProfileRecorder(stacks));
  let completed = 0;
  for await (const batch of reader.batches()) {
    for (const retired of batch) {
      if (!isSelected(filter, retired.cycle, retired.number)) {
        stacks.retired(retired);
        continue;
      }
      costs.addTraced(retired);
      if (!retired.trapped) completed++;
    }
  }
  if (reader.footer?.instructions === completed) costs.finish(reader.footer.cycleCauses);
  return stacks;
}
