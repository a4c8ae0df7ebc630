/**
 * Ties live functions and classes to what the build recorded of them. The build inserts the calls; no source makes one.
 * A mark is on the object itself, so nothing can pass for another by its name.
 */

const MARK = Symbol('mark');

// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type
export type AnyFunction = Function;

export interface FunctionMark {
  /** Its number among the facts, or -1 if only its captured values were recorded. */
  readonly id: number;
  readonly captured: () => unknown[];
  /** How many of those come from enclosing functions. The rest are the module's. */
  readonly ownCount: number;
  /** Passes each typed array that it has captured through `move`, and keeps the result. */
  readonly replaceViews?: (move: (view: unknown) => unknown) => void;
}

/** A method as a closure over one instance. */
export interface BoundMark {
  readonly method: AnyFunction;
  readonly receiver: object;
}

export interface ClassMark {
  readonly id: number;
  readonly prototype: object;
  readonly captured: () => unknown[];
  /** As they were when the class was defined, so that a method that has been replaced since is not taken for them. */
  readonly members: Record<string, PropertyDescriptor>;
}

type Marked = AnyFunction & { [MARK]?: FunctionMark | BoundMark };

/** By number. */
export const markedClasses: ClassMark[] = [];

/** How often any function with the tag `@cold` has been called. */
export const coldCalls = { count: 0 };

export function markFunction<Target extends AnyFunction>(target: Target, mark: FunctionMark | BoundMark): Target {
  (target as Marked)[MARK] = mark;
  return target;
}

/** Marks the methods and getters of an object literal. */
export function markMembers<Target extends object>(target: Target, marks: Record<string, FunctionMark>): Target {
  for (const name in marks) {
    const { get, value } = Object.getOwnPropertyDescriptor(target, name) ?? {};
    if (typeof (get ?? value) === 'function') markFunction(get ?? value, marks[name]);
  }
  return target;
}

export function markClass({ prototype }: AnyFunction, id: number, captured: () => unknown[]): void {
  markedClasses[id] = { id, prototype, captured, members: Object.getOwnPropertyDescriptors(prototype) };
}

export function markOf(target: AnyFunction): FunctionMark | BoundMark | undefined {
  return Object.hasOwn(target, MARK) ? (target as Marked)[MARK] : undefined;
}
