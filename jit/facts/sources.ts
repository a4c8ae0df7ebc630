/** Finds the syntax of a live function, and the facts of a live object's class. */

import { markedClasses, markOf, type AnyFunction, type ClassMark } from './marks.js';
import type { ClassFacts, Facts, FunctionSyntax } from './syntax.js';

export interface Source {
  readonly syntax: FunctionSyntax;
  readonly captured: readonly unknown[];
}

export class Sources {
  private readonly classes = new Map<object, ClassFacts>();
  private readonly methods = new Map<AnyFunction, { id: number; owner: ClassMark }>();
  private readonly found = new Map<AnyFunction, Source>();

  constructor(readonly facts: Facts) {
    markedClasses.forEach((owner) => {
      const classFacts = facts.classes[owner.id];
      this.classes.set(owner.prototype, classFacts);
      for (const [name, id] of Object.entries(classFacts.members))
        this.methods.set(owner.members[name].get ?? owner.members[name].value, { id, owner });
    });
  }

  /** Undefined for a function that the build has not seen. */
  sourceOf(target: AnyFunction): Source | undefined {
    if (this.found.has(target)) return this.found.get(target);
    const method = this.methods.get(target);
    const mark = method ? { id: method.id, captured: method.owner.captured } : markOf(target);
    if (mark === undefined || !('id' in mark) || mark.id < 0) return undefined;
    const source = { syntax: this.syntaxOf(mark.id), captured: mark.captured() };
    this.found.set(target, source);
    return source;
  }

  private syntaxOf(id: number): FunctionSyntax {
    const { functions } = this.facts;
    if (typeof functions[id] === 'string') functions[id] = JSON.parse(functions[id]) as FunctionSyntax;
    return functions[id];
  }

  /** Its own class first, and then those that it extends. Undefined if the build has not seen every one. */
  ancestryOf(prototype: object): ClassFacts[] | undefined {
    const ancestry: ClassFacts[] = [];
    for (let link = prototype; link !== Object.prototype; link = Object.getPrototypeOf(link)) {
      const facts = this.classes.get(link);
      if (facts === undefined) return undefined;
      ancestry.push(facts);
    }
    return ancestry;
  }
}
