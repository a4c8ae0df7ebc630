import type { Hart, Table } from '../../../contracts/index.js';
import { type FloatingPointUnit, NO_REGISTER, type Renamed } from './floating-point-unit.js';

export function rs6000Tables(hart: Hart, floats: FloatingPointUnit): Table[] {
  const names = (registers: readonly number[]): string =>
    registers
      .filter((register) => register !== NO_REGISTER)
      .map((register) => `p${register}`)
      .join(' ');
  const describe = ({ record, target, sources }: Renamed): string[] => [
    hart.disassemble(record.instruction),
    names([target, ...sources]),
  ];
  return [
    {
      name: 'renameMap',
      title: 'Renamed floating-point registers',
      columns: ['register', 'physical'],
      rows: floats.map.flatMap((physical, register) =>
        physical === register ? [] : [[`f${register}`, `p${physical}`]],
      ),
    },
    {
      name: 'registerQueues',
      title: 'Register queues',
      columns: ['queue', 'registers'],
      rows: [
        ['free list', names(floats.freeList.toArray())],
        ['PTRQ', names(floats.returnQueue.toArray())],
      ],
    },
    {
      name: 'floatDecode',
      title: 'Awaiting floating-point decode',
      columns: ['instruction', 'registers', 'LC', 'SC'],
      rows: floats.decodeQueue.toArray().map((entry) => [...describe(entry), entry.loadCount, entry.storeCount]),
    },
    {
      name: 'pendingStores',
      title: 'Pending store queue',
      columns: ['instruction', 'registers', 'give back'],
      rows: floats.storeQueue.toArray().map((store) => [...describe(store), store.givesBack]),
    },
  ];
}
