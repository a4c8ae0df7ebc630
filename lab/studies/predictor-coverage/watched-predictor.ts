/** Puts a watcher around each predictor as it is built, so that a machine that is not being validated pays nothing. */
import { type Plugin, Registry } from '../../../kernel/index.js';
import {
  type Branch,
  type Guess,
  MAX_IN_FLIGHT,
  type Predictor,
  PREDICTOR,
  type Storage,
} from '../../../plugins/contracts/index.js';
import { Child } from '../../../plugins/predictors/child.js';
import type { TableMonitor } from './table-monitor.js';

export class WatchedPredictor extends Child implements Predictor {
  monitor: TableMonitor | undefined;
  /** By slot: whether the instruction that is there has updated the table. */
  readonly hasTrained = new Uint8Array(MAX_IN_FLIGHT);

  constructor(
    readonly inner: Predictor,
    /** Where it is in the machine, such as `predictor.children.0`. */
    readonly path: string,
  ) {
    super(inner, path);
  }

  predict(branch: Branch, guess: Guess): void {
    const opinion = this.ask(branch);
    this.monitor?.predicted(branch, opinion);
    this.overrule(guess);
  }

  override train(branch: Branch): void {
    super.train(branch);
    this.hasTrained[branch.slot] = 1;
    this.monitor?.trained(branch);
  }

  override storage(): Storage[] {
    return this.inner.storage?.() ?? [];
  }
}

/** The same plugins, but every predictor that can be inspected, however deeply nested, is added to `watched`. */
export function watchingRegistry(registry: Registry, watched: WatchedPredictor[]): Registry {
  const watching = (plugin: Plugin): Plugin => ({
    ...plugin,
    create(parameters, services, context) {
      const predictor = plugin.create(parameters, services, context) as Predictor;
      if (predictor.inspect?.() === undefined) return predictor;
      watched.push(new WatchedPredictor(predictor, context.path));
      return watched.at(-1);
    },
  });
  return new Registry(
    registry.all().map((plugin) => (plugin.kind.name === PREDICTOR.name ? watching(plugin) : plugin)),
  );
}
