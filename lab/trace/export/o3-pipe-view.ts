/** gem5's O3PipeView: seven lines for each instruction. Its stages are fixed, so one that a machine lacks takes no time. */
import { type ExporterFactory, inFetchOrder, oneLine } from './exporter.js';

/** gem5's stages before retirement, each with ours that can stand for it, best first. */
const STAGES = {
  fetch: ['fetch'],
  decode: ['decode'],
  rename: ['allocate'],
  dispatch: ['allocate'],
  issue: ['start'],
  complete: ['write', 'end'],
};

/** Tick 0 means that a stage was never reached, so cycle 0 cannot have it. gem5's viewer expects 1,000 to a cycle. */
function tickOf(cycle: number | undefined): string {
  return cycle === undefined ? '0' : `${cycle + 1}000`;
}

export const o3PipeView: ExporterFactory = (header, write) =>
  inFetchOrder(header, (item) => {
    const { instruction, cycles, fetchId } = item;
    const retirement = item.kind === 'retired' ? item.cycle : undefined;
    const own = Object.values(STAGES).map((names) =>
      names.map((name) => cycles[name]).find((cycle) => cycle !== undefined),
    );
    const reached = retirement === undefined ? own.findLastIndex((cycle) => cycle !== undefined) : own.length - 1;
    let latest = Math.min(item.cycle, ...Object.values(cycles));
    const ticks = own.map((cycle, index) => {
      latest = Math.max(latest, cycle ?? latest);
      return tickOf(index === 0 || index <= reached ? latest : undefined);
    });
    const pc = instruction.pc.toString(16).padStart(8, '0');
    const identity = `:0x${pc}:0:${fetchId + 1}:${oneLine(instruction.text).replaceAll(':', ' ')}`;
    const lines = Object.keys(STAGES).map(
      (name, index) => `O3PipeView:${name}:${ticks[index]}${index === 0 ? identity : ''}\n`,
    );
    write(`${lines.join('')}O3PipeView:retire:${tickOf(retirement)}:store:0\n`);
  });
