/** Finds the syntax of a live function, and the facts of a live object's class. */

import { markedClasses, markOf, type AnyFunction, type ClassMark } from './marks.js';
import type { ClassFacts, Facts, FunctionSyntax, Script, Writes } from './syntax.js';

export interface Source {
  readonly syntax: FunctionSyntax;
  readonly captured: readonly unknown[];
}

/** Stands for a captured value that could not be had. */
export const UNREADABLE = Symbol('unreadable');

export interface UnmarkedFunction {
  readonly script: Script;
  /** What the variables of the functions around it hold, and those of its module. */
  readonly ownValues: readonly unknown[];
  readonly moduleValues: readonly unknown[];
  source(): Source | undefined;
}

/** A way to code that the build has not seen. */
export interface UnmarkedCode {
  /** Undefined for a function that is the host's or our own. */
  find(target: AnyFunction): UnmarkedFunction | undefined;
  close(): void;
}

export class Sources {
  private readonly classes = new Map<object, ClassFacts | undefined>();
  private readonly methods = new Map<AnyFunction, { id: number; owner: ClassMark }>();
  private readonly found = new Map<AnyFunction, Source>();
  private readonly unmarked = new Map<AnyFunction, UnmarkedFunction | undefined>();
  private readonly scripts = new Set<Script>();

  constructor(
    readonly facts: Facts,
    private unmarkedCode?: UnmarkedCode,
  ) {
    markedClasses.forEach((owner) => {
      const classFacts = facts.classes[owner.id];
      this.classes.set(owner.prototype, classFacts);
      for (const name in classFacts.members)
        this.methods.set(owner.members[name].get ?? owner.members[name].value, { id: classFacts.members[name], owner });
    });
  }

  /** Counts the scripts that have been read. Each may write to fields that were taken to be constant. */
  get scriptCount(): number {
    return this.scripts.size;
  }

  /** From now on it finds no more code that the build has not seen. */
  close(): void {
    this.unmarkedCode?.close();
    this.unmarkedCode = undefined;
  }

  /** Undefined for a function whose syntax cannot be had. */
  sourceOf(target: AnyFunction): Source | undefined {
    if (this.found.has(target)) return this.found.get(target);
    const method = this.methods.get(target);
    const mark = method ? { id: method.id, captured: method.owner.captured } : markOf(target);
    const isMarked = mark !== undefined && 'id' in mark && mark.id >= 0;
    const source = isMarked
      ? { syntax: this.syntaxOf(mark.id), captured: mark.captured() }
      : this.inspect(target)?.source();
    if (source !== undefined) this.found.set(target, source);
    return source;
  }

  /** For a function that has no mark. */
  inspect(target: AnyFunction): UnmarkedFunction | undefined {
    if (this.unmarkedCode !== undefined && !this.unmarked.has(target) && markOf(target) === undefined) {
      const found = this.unmarkedCode.find(target);
      this.unmarked.set(target, found);
      if (found !== undefined) this.scripts.add(found.script);
    }
    return this.unmarked.get(target);
  }

  /** The writes to a field of that name that may reach any object. */
  looseWrites(name: string): Writes[] {
    const { looseWrites } = this.facts;
    const all = Object.hasOwn(looseWrites, name) ? [looseWrites[name]] : [];
    for (const script of this.scripts)
      for (const [field, writes] of script.writes) if (field === name) all.push(writes);
    return all;
  }

  /** Its own class first, and then those that it extends. Undefined if the source of any cannot be had. */
  ancestryOf(prototype: object): ClassFacts[] | undefined {
    const ancestry: ClassFacts[] = [];
    for (let link = prototype; link !== Object.prototype && link !== null; link = Object.getPrototypeOf(link)) {
      if (!this.classes.has(link)) this.classes.set(link, this.unmarkedClass(link));
      const facts = this.classes.get(link);
      if (facts === undefined) return undefined;
      ancestry.push(facts);
    }
    return ancestry;
  }

  private unmarkedClass(prototype: object): ClassFacts | undefined {
    const made = Object.hasOwn(prototype, 'constructor') ? prototype.constructor : undefined;
    if (typeof made !== 'function' || this.inspect(made) === undefined) return undefined;
    return { name: made.name, isOpen: false, isGeneric: false, fields: {}, members: {}, isUnmarked: true };
  }

  private syntaxOf(id: number): FunctionSyntax {
    const { functions } = this.facts;
    if (typeof functions[id] === 'string') functions[id] = JSON.parse(functions[id]) as FunctionSyntax;
    return functions[id];
  }
}
