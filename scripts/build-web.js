/** Makes each file of web/pages/ into one HTML file that holds its script and styles, and may load nothing else. */
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'esbuild';
import { noteBundledPackages } from './notices.js';

/** A page that imports a constant from a contract should not get the kernel's container and schemas with it. */
const kernelOnDemand = {
  name: 'kernel-on-demand',
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/kernel\/index\.js$/ }, () => ({
      path: resolve('kernel/index.ts'),
      sideEffects: false,
    })),
};

/** `import text from 'bundled:NAME'` gives a page something that is made at build time. */
const bundled = (makers) => ({
  name: 'bundled',
  setup(bundler) {
    bundler.onResolve({ filter: /^bundled:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'bundled' }));
    bundler.onLoad({ filter: /./, namespace: 'bundled' }, async ({ path }) => ({
      contents: JSON.stringify(await makers[path]()),
      loader: 'json',
    }));
  },
});

async function bundle(entryPoints, plugins) {
  const options = { bundle: true, minify: true, write: false, target: 'es2022', outdir: 'dist/web' };
  const { outputFiles } = await build({
    ...options,
    entryPoints,
    plugins: [...plugins, noteBundledPackages],
    logLevel: 'warning',
  });
  return new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
}

function scenarios() {
  const paths = readdirSync('scenarios', { recursive: true }).filter((path) => /\.(yaml|s)$/.test(path));
  return Object.fromEntries(
    paths.sort().map((path) => [path.replaceAll('\\', '/'), readFileSync(`scenarios/${path}`, 'utf8')]),
  );
}

async function worker() {
  return (await bundle(['web/worker/main.ts'], [bundled({ scenarios })])).get('main.js');
}

function page(code, style) {
  // esbuild escapes a closing tag, but an HTML parser also treats the opening of a comment specially.
  const script = code.replaceAll('<!--', '\\x3c!--');
  const hash = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = [
    ...["default-src 'none'", `script-src ${hash(script)}`, `style-src ${hash(style)}`],
    ...['worker-src blob:', 'img-src data:', "base-uri 'none'", "form-action 'none'"],
  ];
  const icon = readFileSync('web/styles/icon.svg').toString('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Tagbus</title>
<link rel="icon" href="data:image/svg+xml;base64,${icon}">
<style>${style}</style>
</head>
<body>
<noscript>This page draws itself with JavaScript.</noscript>
<div id="page"></div>
<script id="data" type="application/json"></script>
<script>${script}</script>
</body>
</html>
`;
}

const names = readdirSync('web/pages').map((file) => basename(file, '.tsx'));
const files = await bundle(
  names.map((name) => `web/pages/${name}.tsx`),
  [kernelOnDemand, bundled({ worker })],
);
mkdirSync('dist/web', { recursive: true });
for (const name of names)
  writeFileSync(`dist/web/${name}.html`, page(files.get(`${name}.js`), files.get(`${name}.css`)));
