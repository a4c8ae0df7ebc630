/** A program and its machines as the fragment of an address, which a browser sends to no server. */
import type { ProgramText } from '../worker/protocol.js';

export interface Work {
  readonly program: ProgramText;
  /** The texts of one or two machine files. */
  readonly machines: readonly string[];
}

/** Browsers take longer addresses, but little else does. */
export const MAX_LINK_CHARACTERS = 500_000;
/** A link comes from anyone, and a short one can inflate to gigabytes. */
export const MAX_INFLATED_BYTES = 8 << 20;

function toBase64(bytes: Uint8Array): string {
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (letter) => letter.charCodeAt(0));
}

/** Undefined if the work is too large for a link. */
export async function encodeLink({ program, machines }: Work): Promise<string | undefined> {
  if ((program.executable?.length ?? 0) > MAX_INFLATED_BYTES / 4) return undefined;
  const json = new Blob([
    JSON.stringify({ ...program, executable: program.executable && toBase64(program.executable), machines }),
  ]);
  const deflated = await new Response(json.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
  const fragment = toBase64(new Uint8Array(deflated));
  return fragment.length > MAX_LINK_CHARACTERS || json.size > MAX_INFLATED_BYTES ? undefined : fragment;
}

/** Undefined for anything that `encodeLink` could not have made. */
export async function decodeLink(fragment: string): Promise<Work | undefined> {
  let bytes = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, stream) {
      if ((bytes += piece.length) > MAX_INFLATED_BYTES) stream.error(new RangeError('The link holds too much.'));
      else stream.enqueue(piece);
    },
  });
  try {
    const inflated = new Blob([fromBase64(fragment)]).stream().pipeThrough(new DecompressionStream('deflate'));
    const reader = inflated.pipeThrough(bounded).getReader();
    const decoder = new TextDecoder();
    let json = '';
    for (let piece = await reader.read(); !piece.done; piece = await reader.read())
      json += decoder.decode(piece.value, { stream: true });
    const { name, source, setup, input, executable, machines } = JSON.parse(json);
    if (!Array.isArray(machines) || machines.length < 1 || machines.length > 2) return undefined;
    if ([name, source, setup, input, executable ?? '', ...machines].some((text) => typeof text !== 'string'))
      return undefined;
    return {
      program: { name, source, setup, input, ...(executable && { executable: fromBase64(executable) }) },
      machines,
    };
  } catch {
    return undefined;
  }
}
