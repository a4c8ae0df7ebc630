/** Imports point one way, type imports included. docs/architecture.md has the layers. */
const layer = (name, from, to) => ({ name, severity: 'error', from, to });

/** From the top. Each may import only those after it. */
const LAB = ['host', 'studies', 'testing', 'analysis', 'trace', 'run', 'machine', 'input'];

module.exports = {
  forbidden: [
    layer(
      'kernel-and-compiler-stand-alone',
      { path: '^(jit|kernel)/' },
      { path: '^(plugins|lab|cli|web|schemas|jit|kernel)/', pathNot: '^$1/' },
    ),
    layer(
      'only-runs-compile',
      { pathNot: '^(jit/|lab/run/|plugins/isa/riscv/execution/translator)' },
      { path: '^jit/', dependencyTypesNot: ['type-only'] },
    ),
    layer('contracts-know-no-plugin', { path: '^plugins/contracts/' }, { path: '^plugins/(?!contracts/)' }),
    layer('parts-know-no-plugin', { path: '^plugins/parts/' }, { path: '^plugins/(?!contracts/|parts/)' }),
    layer(
      'kinds-meet-through-contracts',
      { path: '^plugins/([^/]+)/' },
      { path: '^plugins/', pathNot: ['^plugins/$1/', '^plugins/(contracts|parts)/index.ts'] },
    ),
    layer('plugins-know-no-lab', { path: '^plugins/' }, { path: '^(lab|cli|web)/' }),
    layer('lab-knows-no-terminal', { path: '^lab/' }, { path: '^(cli|web)/' }),
    layer(
      'portable-code-uses-no-node',
      { path: '^(kernel|jit|plugins|lab|web)/', pathNot: '^lab/host/' },
      { dependencyTypes: ['core'] },
    ),
    ...LAB.slice(1).map((folder, index) =>
      layer(
        `lab-${folder}-looks-down`,
        { path: `^lab/${folder}/` },
        { path: `^lab/(${LAB.slice(0, index + 1).join('|')})/` },
      ),
    ),
    layer('lab-has-no-loose-files', {}, { path: '^lab/', pathNot: `^lab/(${LAB.join('|')})/` }),
    layer('pages-know-no-terminal', { path: '^web/' }, { path: '^(cli|lab/host)/' }),
    layer('terminal-loads-no-page-code', { path: '^cli/' }, { path: '^web/' }),
    layer('no-cycles', {}, { circular: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules|schemas/generated' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
