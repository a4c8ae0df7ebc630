/**
 * What a run's figures stand for, if not for a whole run that succeeded. Every table, file and page asks here, so that
 * none shows a part as the whole, or lets a failure into a mean or a ranking unannounced.
 */
import type { Exit } from '../run/simulation.js';
import type { TimelineRange } from '../run/timeline.js';
import { describeExit } from '../run/wording.js';
import { formatCount, formatCounted } from './numbers.js';

/** As results, sweep folders and traces all have it. */
export interface Covered {
  readonly exit: { readonly reason: string; readonly code: number };
  readonly instructions: number;
  readonly measured?: {
    readonly programInstructions: number;
    readonly firstInstruction?: number;
    readonly region?: string;
    readonly samples?: { readonly count: number; readonly length: number };
  };
}

const STOPS: Readonly<Record<string, string>> = {
  instructionLimit: 'the instruction limit',
  cycleLimit: 'the cycle limit',
  interrupted: 'an interruption',
};

/** Such as "1,200 instructions, exited with code 0". It counts all that the program ran, measured or not. */
export function describeOutcome({ measured, instructions, exit }: Covered): string {
  return `${formatCounted(measured?.programInstructions ?? instructions, 'instruction')}, ${describeEnding(exit)}`;
}

/** A trace may name a reason that a later release added. */
export function describeEnding(exit: Covered['exit']): string {
  return describeExit(exit as Exit) ?? exit.reason;
}

/** Which instructions the figures cover, such as "instructions 101 to 500 of 900". Undefined if it is all of them. */
export function partOf({ measured, instructions, exit }: Covered): string | undefined {
  const stop = Object.hasOwn(STOPS, exit.reason) ? ` that ran before ${STOPS[exit.reason]}` : '';
  if (measured === undefined)
    return stop === '' ? undefined : `the ${formatCounted(instructions, 'instruction')}${stop}`;
  const { programInstructions, firstInstruction: first, region, samples } = measured;
  const all = formatCount(programInstructions);
  if (first === undefined) return `none of the ${all} instructions${stop}`;
  const part =
    samples === undefined
      ? `instructions ${formatCount(first)} to ${formatCount(first + instructions - 1)} of`
      : `${formatCounted(samples.count, 'sample')} of ${formatCount(samples.length)} instructions, out of`;
  return `${part} ${stop === '' ? all : `the ${all}${stop}`}${region === undefined ? '' : `, in ${region}`}`;
}

/** The same as a sentence. */
export function describePart(run: Covered): string | undefined {
  const part = partOf(run);
  if (part === undefined) return undefined;
  return part.startsWith('none') ? `N${part.slice(1)} was measured.` : `The figures cover only ${part}.`;
}

/** Why a run's figures say nothing of the work that its program was meant to do, such as "exited with code 2". */
export function failureOf({ exit, instructions }: Covered): string | undefined {
  if (exit.reason === 'interrupted') return 'was interrupted';
  if (exit.reason === 'fault') return describeEnding(exit);
  if (instructions === 0) return 'had nothing measured';
  return exit.code === 0 ? undefined : describeEnding(exit);
}

/** Whether its exit code alone is amiss. A small program may return its answer that way. */
export function failsOnlyByCode(run: Covered): boolean {
  return run.exit.code !== 0 && failureOf({ ...run, exit: { ...run.exit, code: 0 } }) === undefined;
}

/** Both, in a few words for a cell of a table. Undefined for a whole run that succeeded. */
export function caveatOf(run: Covered): string | undefined {
  const part = run.instructions === 0 ? undefined : partOf(run);
  return [failureOf(run), part && `only ${part}`].filter(Boolean).join('; ') || undefined;
}

/** What a pipeline diagram holds, or why it is empty. Its instructions are counted from the first that is measured. */
export function describeWindow(run: Covered, { first, last }: TimelineRange): string {
  const { instructions, measured } = run;
  const skipped = (measured?.firstInstruction ?? 1) - 1;
  const span = (from: number, to: number): string => `${formatCount(from)} to ${formatCount(to)}`;
  if (first <= instructions) {
    const end = Math.min(last, instructions);
    const held = `Instructions ${span(first, end)} of ${formatCount(instructions)}`;
    return skipped === 0
      ? `${held}.`
      : `${held} measured, which are ${span(skipped + first, skipped + end)} of the program.`;
  }
  if (instructions === 0 && measured !== undefined) return describePart(run) ?? '';
  if (skipped === 0) return `The run ended before instruction ${formatCount(first)}.`;
  const fault = `--window counts from the first instruction measured, and only ${formatCount(instructions)} were.`;
  if (first <= skipped || first > skipped + instructions) return fault;
  return `${fault} For the program's instructions ${span(first, last)}, give --window ${first - skipped}-${last - skipped}.`;
}
