/** Makes a list of functions from a symbol table, in which one may have several names and one name several functions. */
import { formatAddress, type Program } from '../../../contracts/index.js';
import type { ElfSymbol } from './elf-file.js';

export function functionsOf(symbols: readonly ElfSymbol[]): Program['functions'] {
  const functions = symbols
    .filter(({ isFunction }) => isFunction)
    .sort((a, b) => (a.address >>> 0) - (b.address >>> 0) || obscurity(a) - obscurity(b))
    .filter(({ address }, index, all) => address !== all[index - 1]?.address);
  const uses = new Map<string, number>();
  for (const { name } of functions) uses.set(name, (uses.get(name) ?? 0) + 1);
  // Static functions of different files may share a name, and must not share a row of a profile.
  return functions.map(({ name, address, sizeBytes, isLocal }) => ({
    name: isLocal && uses.get(name) !== 1 ? `${name}@${formatAddress(address)}` : name,
    address,
    sizeBytes,
  }));
}

/** A C library calls `printf` `_IO_printf` and `__printf` too. The name that programs use is the plainest. */
function obscurity({ name, isLocal }: ElfSymbol): number {
  let underscores = 0;
  while (name[underscores] === '_') underscores++;
  return 4096 * underscores + (isLocal ? 2048 : 0) + name.length;
}
