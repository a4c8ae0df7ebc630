/** The compiler of jit/, joined to what it needs from its host. Pages never import this, and so do not carry it. */

import { CompiledModel, type Tools } from '../../jit/compiled-model.js';
import { Sources, type UnmarkedCode } from '../../jit/facts/sources.js';
import type { Facts } from '../../jit/facts/syntax.js';
import type { Compiler } from './acceleration.js';

export { UNREADABLE } from '../../jit/facts/sources.js';
export { refuse } from '../../jit/refusal.js';

/** @internal */
export interface CompilerHost extends Pick<Tools, 'around'> {
  facts(): Facts;
  openOutsideCode(): UnmarkedCode;
}

/** @internal */
export function compilerOn({ facts, openOutsideCode, around }: CompilerHost): Compiler {
  return (roots, entryPoints, hasOutsideCode) => {
    const sources = new Sources(facts(), hasOutsideCode ? openOutsideCode() : undefined);
    try {
      return CompiledModel.compile({ sources, around }, roots, entryPoints);
    } finally {
      sources.close();
    }
  };
}
