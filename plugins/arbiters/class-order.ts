import * as z from 'zod';
import { CLASS_NAMES, OPERATION_CLASS_COUNT } from '../contracts/index.js';

export function classList(description: string): z.ZodType<string[]> {
  const name = z.enum([...CLASS_NAMES.keys()], {
    error: `must be a class of operation: ${[...CLASS_NAMES.keys()].join(', ')}`,
  });
  return z.array(name, { error: 'must be a list of classes' }).default([]).meta({ description });
}

/** By class: its place in the list. Those not in it come last, as equals. */
export function ranksOf(names: readonly string[]): number[] {
  return Array.from({ length: OPERATION_CLASS_COUNT }, (_, operationClass) => {
    const rank = names.findIndex((name) => CLASS_NAMES.get(name)?.includes(operationClass));
    return rank < 0 ? names.length : rank;
  });
}
