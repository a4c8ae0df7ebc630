/** Imports point one way: cli, lab, machines, plugins, contracts, kernel, schemas. */
const layer = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    layer('kernel-stands-alone', { path: '^kernel/' }, { path: '^(plugins|lab|cli|web|schemas)/' }),
    layer('contracts-know-no-plugin', { path: '^plugins/contracts/' }, { path: '^plugins/(?!contracts/)' }),
    layer(
      'kinds-meet-through-contracts',
      { path: '^plugins/([^/]+)/' },
      { path: '^plugins/', pathNot: ['^plugins/$1/', '^plugins/contracts/'] },
    ),
    layer('plugins-know-no-lab', { path: '^plugins/' }, { path: '^(lab|cli|web)/' }),
    layer('lab-knows-no-terminal', { path: '^lab/' }, { path: '^(cli|web)/' }),
    layer(
      'portable-code-uses-no-node',
      { path: '^(kernel|plugins|lab|web)/', pathNot: '^lab/node/' },
      { dependencyTypes: ['core'] },
    ),
    layer('portable-lab-stays-portable', { path: '^lab/', pathNot: '^lab/node/' }, { path: '^lab/node/' }),
    layer('pages-know-no-terminal', { path: '^web/' }, { path: '^(cli|lab/node)/' }),
    layer('terminal-loads-no-page-code', { path: '^cli/' }, { path: '^web/' }),
    layer('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
  ],
  options: {
    doNotFollow: { path: 'node_modules|schemas/generated' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
