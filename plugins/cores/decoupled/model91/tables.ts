import {
  type Cell,
  formatAddress,
  type Hart,
  type InFlight,
  NEVER,
  registerTable,
  type Table,
} from '../../../contracts/index.js';
import type { Ring } from '../../../parts/index.js';
import { isFloat } from '../integer-operands.js';
import type { ConditionalMode } from './conditional-mode.js';
import type { FloatingPointUnit } from './floating-point-unit.js';
import type { InstructionBuffers } from './instruction-buffers.js';
import type { Model91Options } from './parameters.js';

export interface Model91View {
  readonly options: Model91Options;
  readonly floats: FloatingPointUnit;
  readonly fixedPoint: Ring<InFlight>;
  readonly buffers: InstructionBuffers;
  readonly conditional: ConditionalMode;
}

export function model91Tables(hart: Hart, { options, floats, fixedPoint, buffers, conditional }: Model91View): Table[] {
  const groups = [floats.loadBuffers, floats.multiplyStations, floats.addStations, floats.storeBuffers];
  const places = groups.flatMap((group) =>
    group.holders.map((holder, place): Cell[] => [
      `${group.name}${place + 1}`,
      group === floats.storeBuffers ? null : group.firstTag + place,
      holder === undefined ? null : hart.disassemble(holder.record.instruction),
      ...[0, 1].map((operand) =>
        holder === undefined || holder.record.readCycle === NEVER ? null : (holder.awaited[operand]?.tag ?? null),
      ),
    ]),
  );
  const queued = [...floats.stack.toArray().map(({ record }) => record), ...fixedPoint.toArray()];
  return [
    {
      name: 'instructionUnit',
      title: 'Instruction unit',
      columns: ['loop mode', 'conditional mode'],
      rows: [
        [
          buffers.closingBranch === undefined ? false : `from ${formatAddress(buffers.closingBranch.target)}`,
          conditional.branch !== undefined,
        ],
      ],
    },
    {
      name: 'operationStacks',
      title: 'Awaiting a unit',
      columns: ['unit', 'instruction', 'conditional'],
      rows: queued.map((record, index) => [
        index < floats.stack.length ? 'floating point' : 'fixed point',
        hart.disassemble(record.instruction),
        conditional.holds(record),
      ]),
    },
    {
      name: 'stations',
      title: 'Buffers and stations',
      columns: ['station', 'tag', 'instruction', 'sink tag', 'source tag'],
      rows: places,
    },
    registerTable(
      hart,
      (register) => floats.producers[register]?.record,
      (producer) => (options.scheme === 'commonDataBus' ? floats.operations[producer.slot].tag : 'busy'),
      (register) => (isFloat(register) ? floats.file + register : register),
    ),
  ];
}
