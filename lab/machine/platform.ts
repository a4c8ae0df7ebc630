/** A machine's platform: its caches, main memory and operation latencies, as against its core. */
import { TagbusError } from '../../kernel/index.js';
import {
  CLASS_NAMES,
  classesNamed,
  nameOfClass,
  OperationClass,
  type Timing,
  timingOf,
  type UnitGroup,
} from '../../plugins/contracts/index.js';
import type { Machine, MachineConfig } from './sections.js';

/** These belong to the core's own organisation. */
const NOT_PLATFORM = [OperationClass.AddressGeneration, OperationClass.System];

function latenciesOf({ units = {} }: MachineConfig): Map<OperationClass, number> {
  const pairs = Object.values(units).flatMap((group) =>
    [...classesNamed(group.serves)].map((each) => [each, timingOf(group, each).latency] as const),
  );
  // Of several units that serve a class, the first is preferred.
  return new Map(pairs.filter(([each]) => !NOT_PLATFORM.includes(each)).reverse());
}

/** The sections that put a machine with these units on another's platform. Counts and pipelining stay its own. */
export function platformSections(
  platform: Machine,
  units: Readonly<Record<string, UnitGroup>>,
): Record<string, unknown> {
  const { caches, memory } = platform.config;
  if (memory === undefined) throw new TagbusError(`${platform.name} is untimed, so it has no platform to give.`);
  const latencies = latenciesOf(platform.config);
  const retime = (group: UnitGroup): UnitGroup => {
    const timings = [...classesNamed(group.serves)].map((each): [string, Timing] => {
      const own = timingOf(group, each);
      const latency = latencies.get(each) ?? own.latency;
      const unpipelined = own.interval > 1 ? own.interval >= own.latency - 1 : !group.pipelined;
      return [nameOfClass(each), { latency, interval: unpipelined ? latency : Math.min(own.interval, latency) }];
    });
    const [[, { latency }]] = timings;
    const usual = group.pipelined ? 1 : latency;
    const exceptions = timings.filter(([, timing]) => timing.latency !== latency || timing.interval !== usual);
    const { count, pipelined, serves } = group;
    return {
      count,
      latency,
      pipelined,
      serves,
      ...(exceptions.length > 0 && { timing: Object.fromEntries(exceptions) }),
    };
  };
  return {
    caches,
    memory,
    units: Object.fromEntries(Object.entries(units).map(([name, group]) => [name, retime(group)])),
  };
}

/** Sentences on how the timed machines' platforms differ from that of the first. */
export function platformDifferences(machines: readonly Machine[]): string[] {
  const [first, ...others] = machines.filter(({ config }) => config.memory !== undefined);
  const namesByDifference = new Map<string, string[]>();
  for (const machine of others) {
    const parts = differingParts(first.config, machine.config).join(', ');
    if (parts !== '') namesByDifference.set(parts, [...(namesByDifference.get(parts) ?? []), machine.name]);
  }
  return [...namesByDifference].map(
    ([parts, names]) =>
      `${names.join(', ')} ${names.length > 1 ? 'differ' : 'differs'} from ${first.name} in more than the core: ${parts}.`,
  );
}

function differingParts(a: MachineConfig, b: MachineConfig): string[] {
  const differ = (one: unknown, other: unknown): boolean => JSON.stringify(one) !== JSON.stringify(other);
  const caches = Object.keys({ ...a.caches, ...b.caches }).filter((name) => differ(a.caches?.[name], b.caches?.[name]));
  const [ours, theirs] = [a, b].map(latenciesOf);
  const left = new Set([...ours.keys()].filter((each) => theirs.has(each) && theirs.get(each) !== ours.get(each)));
  // The groups come first among the names, so a class is named by its group.
  const classes = [...CLASS_NAMES]
    .filter(([, members]) => members.filter((member) => left.delete(member)).length > 0)
    .map(([name]) => name);
  return [
    ...(caches.length > 0 ? [`caches (${caches.join(', ')})`] : []),
    ...(differ(a.memory, b.memory) ? ['main memory'] : []),
    ...(classes.length > 0 ? [`latencies (${classes.join(', ')})`] : []),
  ];
}
