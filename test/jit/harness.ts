/** Compiles an object that is given as JavaScript text, with no build and no processor. */
import { CompiledModel } from '../../jit/compiled-model.js';
import { Sources } from '../../jit/facts/sources.js';
import { readScript } from '../../jit/lowering/script.js';

const NO_FACTS = { functions: [], classes: [], looseWrites: {} };

/** `text` is the body of a function that returns an object with a method `run`. Its functions may name only globals. */
export function build(text) {
  return new Function(text)();
}

export function compile(text, object = build(text)) {
  const script = readScript(text, 'model.js');
  const find = (target) => {
    const source = String(target);
    const before = text.slice(0, text.indexOf(source) + source.length - 1).split('\n');
    if (!text.includes(source)) return undefined;
    const lower = () => {
      const { syntax, captured } = script.functionAt(before.length - 1, before.at(-1).length, source);
      return { syntax, captured: captured.map((each) => new Function(`return (${each})`)()) };
    };
    return { script, ownValues: [], moduleValues: [], source: lower };
  };
  const tools = { sources: new Sources(NO_FACTS, { find, close() {} }), around: (work) => work() };
  const model = CompiledModel.compile(tools, [], [{ receiver: object, method: 'run' }]);
  return { object, model, run: (argument) => model.call(0, argument) };
}
