import { integer, limit, TagbusError, type ValuesOf } from '../../../kernel/index.js';

export const parameters = {
  entries: integer({
    default: 64,
    min: 2,
    max: 4096,
    powerOfTwo: true,
    unit: 'entries',
    description: 'The size of the rename table. An entry maps 8 aligned bytes.',
  }),
  ways: integer({ default: 4, min: 1, max: 64, powerOfTwo: true, unit: 'ways', description: 'Its associativity.' }),
  issueSlots: integer({
    default: 4,
    min: 1,
    max: 64,
    unit: 'entries',
    description: 'How many of the oldest unexecuted loads and stores may start.',
  }),
  accesses: limit({
    default: 32,
    min: 1,
    max: 4096,
    unit: 'entries',
    description: 'How many loads and stores may be uncommitted. The register file has room for them and the table.',
  }),
};

export type RenameTableOptions = ValuesOf<typeof parameters>;

/** With two sets or more, the halves of an access that crosses granules never compete for a way. */
export function setCount({ entries, ways }: RenameTableOptions): number {
  if (entries < 2 * ways) {
    throw new TagbusError(`${entries} entries in ${ways} ways make fewer than two sets. Raise entries or lower ways.`);
  }
  return entries / ways;
}
