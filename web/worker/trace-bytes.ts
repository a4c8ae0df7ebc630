const PAUSE_MILLISECONDS = 100;

export function isGzip(opening: Uint8Array): boolean {
  return opening[0] === 0x1f && opening[1] === 0x8b;
}

/** A file's bytes, unzipped if need be. They end early at Stop or at damage, and the trace then reads as cut short. */
export async function* traceBytes(file: Blob, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  const zipped = isGzip(new Uint8Array(await file.slice(0, 2).arrayBuffer()));
  const reader = (zipped ? file.stream().pipeThrough(new DecompressionStream('gzip')) : file.stream()).getReader();
  let lastPause = performance.now();
  while (!signal.aborted) {
    const piece = await reader.read().catch(() => undefined);
    if (piece === undefined || piece.done) return;
    yield piece.value;
    if (performance.now() - lastPause < PAUSE_MILLISECONDS) continue;
    await new Promise((resume) => setTimeout(resume));
    lastPause = performance.now();
  }
}
