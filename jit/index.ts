/** `tagbus/jit`: what an interpreter needs in order to translate its guest's code as it runs. */
export type { Source } from './facts/sources.js';
export type { BinaryOperator, Expression, Statement } from './facts/syntax.js';
export { callRoutine, compileRoutine, dropRoutine, NO_ROUTINE } from './routines.js';
