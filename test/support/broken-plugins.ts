import { definePlugin } from '../../kernel/index.js';
import { builtInPlugins } from '../../lab/machine/built-in-plugins.js';
import { workspace } from './machines.js';

/** A registry in which `broken` is the plugin with another `create`. */
export const withBroken = (plugin, create) => ({
  registry: builtInPlugins().add(definePlugin({ ...plugin, name: 'broken', create })),
});

/** The same, where the sound instance is changed after it is built. */
export const withAltered = (kind, name, alter) => {
  const plugin = workspace.registry.find(kind, name);
  return withBroken(plugin, (...given) => {
    const instance = plugin.create(...given);
    alter(instance);
    return instance;
  });
};
