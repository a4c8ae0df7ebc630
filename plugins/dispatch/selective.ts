/**
 * Selective dispatch (Silva, Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares, 2000). A
 * station needs a comparator on every result bus for each operand that it can await, and most instructions await few.
 * So stations come in classes, and an instruction takes the cheapest that will do. The thesis does not say what happens
 * when that class is full; here it takes the next larger, and stalls if there is none.
 */
import * as z from 'zod';
import { type Counter, definePlugin, type Histogram, type Statistics, TagbusError } from '../../kernel/index.js';
import {
  type InFlight,
  nameOfClass,
  OperationClass,
  STATION_ALLOCATION,
  type StationAllocation,
  type StationGroupState,
  Wait,
} from '../contracts/index.js';

const MOST_OPERANDS = 3;
const operandsError = `must be a number of operands from 0 to ${MOST_OPERANDS}`;

export const selective = definePlugin({
  kind: STATION_ALLOCATION,
  name: 'selective',
  summary: 'Stations differ in how many operands they can await, and an instruction takes the cheapest that will do',
  parameters: {
    awaits: z
      .record(
        z.string(),
        z.int({ error: operandsError }).min(0, { error: operandsError }).max(MOST_OPERANDS, { error: operandsError }),
        {
          error: 'must be a mapping from names of stations to numbers',
        },
      )
      .default({})
      .meta({
        description: 'By the name of a group of stations, the operands that each can await. The rest await three.',
      }),
  },
  create: ({ awaits }, _, { statistics }) => new SelectiveAllocation(awaits, statistics),
});

function mostSourcesOf(operationClass: OperationClass): number {
  switch (operationClass) {
    case OperationClass.System:
    case OperationClass.AddressGeneration:
      return 0;
    case OperationClass.Increment:
    case OperationClass.Jump:
    case OperationClass.IntegerLoad:
    case OperationClass.FloatLoad:
    case OperationClass.FloatConvert:
    case OperationClass.FloatSquareRoot:
      return 1;
    default:
      return operationClass === OperationClass.FloatMultiplyAdd ? 3 : 2;
  }
}

class SelectiveAllocation implements StationAllocation {
  private readonly bySources: Histogram;
  private readonly byAwaited: Histogram;
  /** By group. */
  private capacities: number[] = [];
  private counts: Record<'instructions' | 'occupiedCycles', Counter>[] = [];
  private readonly stallsByAwaited: Histogram;
  /** Of the instruction that was last given a group. */
  private awaited = 0;

  constructor(
    private readonly awaits: Readonly<Record<string, number>>,
    private readonly statistics: Statistics,
  ) {
    this.bySources = statistics.histogram('sources', MOST_OPERANDS);
    this.byAwaited = statistics.histogram('awaited', MOST_OPERANDS);
    this.stallsByAwaited = statistics.histogram('stallCycles', MOST_OPERANDS);
  }

  attach(groups: readonly StationGroupState[], byClass: readonly (readonly StationGroupState[])[]): void {
    const names = groups.map(({ name }) => name);
    const unknown = Object.keys(this.awaits).find((name) => !names.includes(name));
    if (unknown !== undefined)
      throw new TagbusError(`allocation.awaits names ${unknown}, but the stations are: ${names.join(', ') || 'none'}.`);
    const capacities = names.map((name) => (Object.hasOwn(this.awaits, name) ? this.awaits[name] : MOST_OPERANDS));
    byClass.forEach((serving, operationClass) => {
      const needed = mostSourcesOf(operationClass);
      if (serving.length === 0 || serving.some(({ index }) => capacities[index] >= needed)) return;
      throw new TagbusError(
        `${nameOfClass(operationClass)} may await ${needed} operands, and no station that serves it can. Raise allocation.awaits.${serving[0].name}.`,
      );
    });
    this.capacities = capacities;
    this.counts = names.map((name) => ({
      instructions: this.statistics.counter(`groups.${name}.instructions`),
      occupiedCycles: this.statistics.counter(`groups.${name}.occupiedCycles`),
    }));
    if (groups.some(({ index, unlimited }) => unlimited && capacities[index] > 0)) return;
    this.statistics.constant(
      'comparatorsPerBus',
      groups.reduce((sum, { index, size }) => sum + capacities[index] * size, 0),
    );
  }

  chooseGroup<Group extends StationGroupState>(
    groups: readonly Group[],
    awaited: number,
    cycle: number,
  ): Group | undefined {
    const { capacities } = this;
    let best: Group | undefined;
    for (let each = 0; each < groups.length; each++) {
      const group = groups[each];
      if (capacities[group.index] < awaited || !group.canTake(cycle)) continue;
      if (best === undefined || capacities[group.index] < capacities[best.index]) best = group;
    }
    this.awaited = awaited;
    return best;
  }

  taken({ instruction, allocateWait, allocateDelay }: InFlight, { index }: StationGroupState): void {
    const { source1, source2, source3 } = instruction;
    this.bySources.add(Math.sign(source1) + Math.sign(source2) + Math.sign(source3));
    this.byAwaited.add(this.awaited);
    if (allocateWait === Wait.Station) this.stallsByAwaited.add(this.awaited, allocateDelay);
    this.counts[index].instructions.value++;
  }

  released({ allocateCycle }: InFlight, { index }: StationGroupState, cycle: number): void {
    this.counts[index].occupiedCycles.value += cycle - allocateCycle;
  }
}
