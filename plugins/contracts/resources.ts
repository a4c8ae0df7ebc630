/** Functional units and reservation stations, as a machine describes them. */
import { token } from '../../kernel/index.js';
import { OperationClass as Class } from './instruction.js';

const FINE_CLASSES = {
  integerAdd: Class.IntegerAdd,
  increment: Class.Increment,
  logic: Class.Logic,
  shift: Class.Shift,
  compare: Class.Compare,
  system: Class.System,
  mulWord: Class.MultiplyWord,
  mulLong: Class.MultiplyLong,
  div: Class.Divide,
  conditional: Class.Conditional,
  jump: Class.Jump,
  integerLoad: Class.IntegerLoad,
  floatLoad: Class.FloatLoad,
  integerStore: Class.IntegerStore,
  floatStore: Class.FloatStore,
  floatAdd: Class.FloatAdd,
  fcompare: Class.FloatCompare,
  fconvert: Class.FloatConvert,
  fmove: Class.FloatMove,
  fmulSingle: Class.FloatMultiplySingle,
  fmulDouble: Class.FloatMultiplyDouble,
  fma: Class.FloatMultiplyAdd,
  fdivSingle: Class.FloatDivideSingle,
  fdivDouble: Class.FloatDivideDouble,
  fsqrt: Class.FloatSquareRoot,
  address: Class.AddressGeneration,
};

/** The names that `serves` accepts: the groups first, then each class by itself. */
export const CLASS_NAMES: ReadonlyMap<string, readonly Class[]> = new Map([
  ['int', [Class.IntegerAdd, Class.Increment, Class.Logic, Class.Shift, Class.Compare, Class.System]],
  ['mul', [Class.MultiplyWord, Class.MultiplyLong]],
  ['branch', [Class.Conditional, Class.Jump]],
  ['load', [Class.IntegerLoad, Class.FloatLoad]],
  ['store', [Class.IntegerStore, Class.FloatStore]],
  ['fadd', [Class.FloatAdd, Class.FloatCompare, Class.FloatConvert, Class.FloatMove]],
  ['fmul', [Class.FloatMultiplySingle, Class.FloatMultiplyDouble, Class.FloatMultiplyAdd]],
  ['fdiv', [Class.FloatDivideSingle, Class.FloatDivideDouble, Class.FloatSquareRoot]],
  ...Object.entries(FINE_CLASSES).map(([name, operationClass]): [string, Class[]] => [name, [operationClass]]),
]);

export function classesNamed(names: readonly string[]): Set<Class> {
  return new Set(names.flatMap((name) => CLASS_NAMES.get(name) ?? []));
}

/** The name of one class by itself. */
export function nameOfClass(operationClass: Class): string {
  return Object.entries(FINE_CLASSES).find(([, candidate]) => candidate === operationClass)?.[0] ?? '';
}

/** The longest latency that a unit may have. */
export const MAX_LATENCY = 1000;

export interface Timing {
  /** Execute cycles. */
  readonly latency: number;
  /** Cycles until the unit takes another operation; by default 1 if it is pipelined, and otherwise the latency. */
  readonly interval?: number;
}

export interface UnitName {
  /** Such as `fmul2`. */
  readonly name: string;
  /** Its key under the machine's `units`. */
  readonly group: string;
}

export interface UnitGroup extends Timing {
  readonly count: number | 'unlimited';
  readonly pipelined: boolean;
  readonly serves: readonly string[];
  /** Figures for those of its classes that differ from the rest, by class name. */
  readonly timing?: Readonly<Record<string, Timing>>;
}

/** The figures of one class on a group of units. Where names overlap, the narrowest applies. */
export function timingOf(group: UnitGroup, operationClass: Class): Required<Timing> {
  const width = (name: string): number => CLASS_NAMES.get(name)?.length ?? 0;
  const [match] = Object.entries(group.timing ?? {})
    .filter(([name]) => CLASS_NAMES.get(name)?.includes(operationClass))
    .sort(([a], [b]) => width(a) - width(b));
  const { latency, interval } = match?.[1] ?? group;
  return { latency, interval: interval ?? (group.pipelined ? 1 : latency) };
}

export interface StationGroup {
  readonly count: number | 'unlimited';
  /** Only its oldest instruction may start. */
  readonly inOrder: boolean;
  readonly serves: readonly string[];
}

/** By name. A class that no group serves has unlimited units of latency 1. */
export const UNITS = token<Readonly<Record<string, UnitGroup>>>('units');

/** By name. A class that no group serves never lacks a station. Stations named as a unit group feed only that group. */
export const STATIONS = token<Readonly<Record<string, StationGroup>>>('stations');
