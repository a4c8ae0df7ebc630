import { formatAddress } from '../../../contracts/instruction.js';
import { registerTable } from '../../../contracts/register-table.js';
import type { Cell, Table } from '../../../contracts/tables.js';
import { NEVER } from '../../../contracts/time.js';
import { isFloat } from '../integer-operands.js';
import type { Model91 } from './model91.js';

export function model91Tables(core: Model91): Table[] {
  const { hart, floats, buffers } = core;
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
  const queued = [...floats.stack.toArray().map(({ record }) => record), ...core.fixedPoint.toArray()];
  return [
    {
      name: 'instructionUnit',
      title: 'Instruction unit',
      columns: ['loop mode', 'conditional mode'],
      rows: [
        [
          buffers.closingBranch === undefined ? false : `from ${formatAddress(buffers.closingBranch.target)}`,
          core.undecided !== undefined,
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
        core.isConditional(record),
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
      (producer) => (core.options.scheme === 'commonDataBus' ? floats.operations[producer.slot].tag : 'busy'),
      (register) => (isFloat(register) ? floats.file + register : register),
    ),
  ];
}
