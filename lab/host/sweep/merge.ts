import { TagbusError } from '../../../kernel/index.js';
import { linesOf, readManifest, type SweepFolder, writeInPieces } from './folder.js';

/** Gathers the runs of one sweep from its shards' folders. The target may be one of them. */
export async function mergeFolders(sources: readonly SweepFolder[], target: SweepFolder): Promise<void> {
  const [manifest] = sources.map(readManifest);
  const [first, ...others] = sources;
  const stranger = others.find(({ manifestPath }) => !sameLines(manifestPath, first.manifestPath));
  if (stranger !== undefined) {
    throw new TagbusError(
      `${first.path} and ${stranger.path} hold different sweeps. Give every shard the same inputs, options and Tagbus.`,
    );
  }
  target.prepare();
  for (const { key } of manifest.rows()) {
    if (key === undefined || target.point(key) !== undefined) continue;
    const record = firstOf(sources, (source) => source.point(key)) ?? firstOf(sources, (source) => source.failure(key));
    if (record !== undefined) target.store(record);
  }
  await writeInPieces(target.manifestPath, (write) => {
    for (const line of linesOf(first.manifestPath)) write(`${line}\n`);
  });
}

function firstOf<Found>(
  folders: readonly SweepFolder[],
  look: (folder: SweepFolder) => Found | undefined,
): Found | undefined {
  for (const folder of folders) {
    const found = look(folder);
    if (found !== undefined) return found;
  }
  return undefined;
}

function sameLines(path: string, otherPath: string): boolean {
  const others = linesOf(otherPath);
  try {
    for (const line of linesOf(path)) if (line !== others.next().value) return false;
    return others.next().done === true;
  } finally {
    others.return(undefined);
  }
}
