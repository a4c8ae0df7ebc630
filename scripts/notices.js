/** The licences of other people's code that the bundles hold, which those licences ask us to pass on. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const folders = new Set();

/** An esbuild plugin that notes each package that a bundle draws on. */
export const noteBundledPackages = {
  name: 'note-bundled-packages',
  setup(bundler) {
    bundler.initialOptions.metafile = true;
    bundler.onEnd(({ metafile }) => {
      for (const input of Object.keys(metafile?.inputs ?? {})) {
        const [folder] = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input) ?? [];
        if (folder !== undefined) folders.add(folder);
      }
    });
  },
};

export function writeNotices(path) {
  const notices = [...folders].map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice|copyrightnotice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
    if (texts.length === 0) texts.push(`By ${author?.name ?? author ?? 'its authors'}. It comes with no licence file.`);
    return [`== ${name} ${version} (${license ?? 'see below'}) ==`, ...texts].join('\n\n');
  });
  const opening = 'The command line, the library and the pages of Tagbus hold code from these packages.';
  writeFileSync(path, `${[opening, ...new Set(notices.sort())].join('\n\n\n')}\n`);
}
