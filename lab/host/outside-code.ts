/**
 * Shows the compiler the code of outside plugins. The build has not marked it, so Node's inspector is asked where each
 * function was written and what its variables hold. Nothing is opened to other processes.
 */
import type { Runtime, Session } from 'node:inspector';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { AnyFunction } from '../../jit/facts/marks.js';
import type { UnmarkedCode, UnmarkedFunction } from '../../jit/facts/sources.js';
import type { Script } from '../../jit/facts/syntax.js';
import type { readScript } from '../../jit/lowering/script.js';
import { refuse, UNREADABLE } from '../run/compiler.js';
import { packageFolder } from './disk.js';

const LONGEST_SCRIPT = 1 << 20;
/** The name under which values pass to and from the inspector. */
const SLOT = 'tagbus inspects';

interface Scope {
  readonly description: string;
  readonly object: Record<string, unknown>;
}

const load = createRequire(import.meta.url);

/** Call `close` before any compiled code runs, since V8 does not optimise it for a debugger. */
export class OutsideCode implements UnmarkedCode {
  private readonly session: Session;
  private readonly urls = new Map<string, string>();
  private readonly scripts = new Map<string, Script>();
  private readonly home = pathToFileURL(join(packageFolder(), 'dist')).href;

  constructor() {
    if (!process.features.inspector) refuse("outside plugins, which can be read only with Node's inspector");
    this.session = new (load('node:inspector') as typeof import('node:inspector')).Session();
    this.session.connect();
    this.session.on('Debugger.scriptParsed', ({ params }) => this.urls.set(params.scriptId, params.url));
    this.ask('Debugger.enable');
  }

  close(): void {
    this.session.disconnect();
    Reflect.deleteProperty(globalThis, SLOT);
  }

  find(target: AnyFunction): UnmarkedFunction | undefined {
    Reflect.set(globalThis, SLOT, target);
    const { objectId } = this.ask<Runtime.EvaluateReturnType>('Runtime.evaluate', {
      expression: `this["${SLOT}"]`,
    }).result;
    const { internalProperties = [] } = this.ask<Runtime.GetPropertiesReturnType>('Runtime.getProperties', {
      objectId,
      ownProperties: true,
    });
    const internal = (name: string): Runtime.RemoteObject | undefined =>
      internalProperties.find((each) => each.name === name)?.value;
    const { scriptId, lineNumber, columnNumber } = internal('[[FunctionLocation]]')?.value ?? {};
    const url = this.urls.get(scriptId)?.replace(/^\/.*/, (path) => pathToFileURL(path).href);
    const scopeList = internal('[[Scopes]]')?.objectId;
    if (url === undefined || scopeList === undefined || url.startsWith('node:') || url.startsWith(this.home))
      return undefined;

    const functionDeclaration = `function () { globalThis["${SLOT}"] = this; }`;
    this.ask('Runtime.callFunctionOn', { objectId: scopeList, functionDeclaration });
    const scopes = Array.from(Reflect.get(globalThis, SLOT) as Scope[]).filter(
      ({ description }) => description !== 'Global',
    );
    const variables: Record<string, unknown> = Object.assign({}, ...scopes.map(({ object }) => object).reverse());
    const valuesIn = (isOfModule: boolean): unknown[] =>
      scopes
        .filter(({ description }) => /^(Module|Script)/.test(description) === isOfModule)
        .flatMap(({ object }) => Object.values(object));
    const script = this.scriptOf(scriptId, url);
    return {
      script,
      ownValues: valuesIn(false),
      moduleValues: valuesIn(true),
      source() {
        const found = script.functionAt(lineNumber, columnNumber, Function.prototype.toString.call(target));
        if (found === undefined) return undefined;
        // Each is a name, or the text of a statement that throws, which then runs among the same variables.
        const names = Object.keys(variables).filter((name) => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name));
        const values = names.map((name) => variables[name]);
        const valueOf = (text: string): unknown => {
          try {
            return new Function(...names, `return (${text});`)(...values);
          } catch {
            return UNREADABLE;
          }
        };
        return { syntax: found.syntax, captured: found.captured.map(valueOf) };
      },
    };
  }

  private scriptOf(scriptId: string, url: string): Script {
    let script = this.scripts.get(scriptId);
    if (script !== undefined) return script;
    const name = url.startsWith('file:') ? relative('', fileURLToPath(url)) : url;
    const { scriptSource } = this.ask<{ scriptSource: string }>('Debugger.getScriptSource', { scriptId });
    if (scriptSource.length > LONGEST_SCRIPT)
      refuse(`code in ${name}, which is longer than ${LONGEST_SCRIPT >> 20} MiB`);
    const reader = load(join(packageFolder(), 'dist', 'script-reader.cjs')) as { readScript: typeof readScript };
    this.scripts.set(scriptId, (script = reader.readScript(scriptSource, name)));
    return script;
  }

  /** A session in the same thread answers at once. */
  private ask<Answer>(method: string, parameters: object = {}): Answer {
    let outcome: [Error | null, unknown] = [new Error(`The inspector has not answered ${method}.`), undefined];
    this.session.post(method, parameters, (error, answer) => (outcome = [error, answer]));
    if (outcome[0] !== null) throw outcome[0];
    return outcome[1] as Answer;
  }
}
