import { type Cell, formatAddress, type Hart, type Table } from '../../contracts/index.js';
import { type Block, EXTERNAL, type Place } from './blocks.js';

/** The most blocks that a table lists, the newest of them. */
const LISTED_BLOCKS = 64;

function nameOf(hart: Hart, { address }: Block): string {
  const symbol = [...hart.program.symbols].findLast(([, value]) => value === address);
  return symbol?.[0] ?? formatAddress(address);
}

/** Slots and indices count from 1, as in the thesis. */
export function groupTable(hart: Hart, places: readonly Place[], costs: Int32Array): Table {
  return {
    name: 'dispatchGroup',
    title: 'Last dispatch group',
    columns: ['slot', 'block', 'index', 'instruction', 'cached', 'comparisons'],
    rows: places.map(({ block, index, cached }, position) => [
      position + 1,
      nameOf(hart, block),
      index + 1,
      hart.disassemble(block.instructions[index]),
      cached,
      costs[position],
    ]),
  };
}

/** An independent instruction has no source. An operand is internal if its own block produces it. */
export function blockTable(hart: Hart, blocks: Iterable<Block>): Table {
  const describe = (block: Block): Cell[] => {
    const { instructions, producers } = block;
    const sources = instructions.map(({ source1, source2, source3 }) => [source1, source2, source3].filter(Boolean));
    const dependent = sources.filter(({ length }) => length > 0).length;
    const internal = producers.subarray(0, 3 * block.length).filter((producer) => producer !== EXTERNAL).length;
    const { length } = instructions;
    return [nameOf(hart, block), length, length - dependent, dependent, sources.flat().length - internal, internal];
  };
  return {
    name: 'blocks',
    title: 'Basic blocks',
    columns: ['block', 'instructions', 'independent', 'dependent', 'external operands', 'internal operands'],
    rows: [...blocks].slice(-LISTED_BLOCKS).map(describe),
  };
}
