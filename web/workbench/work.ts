/** What the user is working on, and the ways in which it arrives and leaves. */
import { batch, effect, signal } from '@preact/signals';
import { type Catalogue, type MachineText, type Opened } from '../worker/protocol.js';
import { isGzip } from '../worker/trace-bytes.js';
import { FIRST_WORK } from './first-work.js';
import { decodeLink, encodeLink } from './link.js';
import { Remote } from './remote.js';

export const MOST_MACHINES = 2;
export const LETTERS = ['A', 'B'];

const MAX_FILE_BYTES = 256 << 20;
const LINK_DELAY_MILLISECONDS = 400;

/** The worker that reads files and makes forms. It never simulates, so it always answers. */
export const desk = new Remote();

export const catalogue = signal<Catalogue>({ presets: [], examples: [] });
export const program = signal(FIRST_WORK.program);
export const machines = signal(FIRST_WORK.machines);
/** While there are any, they are shown instead of the machines. */
export const traces = signal<readonly File[]>([]);
/** What the open scenario says of itself, and the machines that it names. */
export const about = signal('');
export const offered = signal<readonly MachineText[]>([]);
/** Counts the programs opened. Undo and the diagrams' places do not carry from one to the next. */
export const opening = signal(0);
export const notice = signal<{ readonly text: string; readonly bad: boolean } | undefined>(undefined);

export function complain({ message }: Error): void {
  notice.value = { text: message, bad: true };
}

export function setMachine(index: number, text: string): void {
  machines.value = Object.assign([...machines.value], { [index]: text });
}

function adopt(opened: Opened): void {
  batch(() => {
    notice.value = undefined;
    traces.value = [];
    const texts = opened.machines.slice(0, MOST_MACHINES).map(({ text }) => text);
    if (opened.program === undefined) return texts.forEach((text, index) => setMachine(index, text));
    program.value = opened.program;
    about.value = opened.about ?? '';
    offered.value = opened.machines;
    if (texts.length > 0) machines.value = texts;
    // The first machines suit only the first program; another should give the figures that the command line gives.
    else if (machines.value === FIRST_WORK.machines) machines.value = ['extends: inorder\n', 'extends: ooo\n'];
    opening.value++;
  });
}

export async function openExample(name: string): Promise<void> {
  adopt(await desk.call('example', name));
}

async function isTrace(file: File): Promise<boolean> {
  const start = new Uint8Array(await file.slice(0, 32).arrayBuffer());
  return isGzip(start) || String.fromCharCode(...start).includes('\x0ctagbus.trace');
}

export async function openFiles(files: readonly File[]): Promise<void> {
  const areTraces = await Promise.all(files.map(isTrace));
  if (areTraces.includes(true)) {
    return batch(() => {
      notice.value = undefined;
      traces.value = files.filter((_, index) => areTraces[index]).slice(0, MOST_MACHINES);
      opening.value++;
    });
  }
  const large = files.find(({ size }) => size > MAX_FILE_BYTES);
  if (large) throw new Error(`${large.name} is larger than the limit of ${MAX_FILE_BYTES >> 20} MiB for a program.`);
  const read = files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }));
  if (files.length > 0) adopt(await desk.call('open', await Promise.all(read)));
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** Returns whether the work fits in an address. */
async function updateAddress(): Promise<boolean> {
  const fragment = await encodeLink({ program: program.value, machines: machines.value });
  history.replaceState(null, '', `#${fragment ?? ''}`);
  return fragment !== undefined;
}

export async function copyLink(): Promise<void> {
  if (!(await updateAddress())) throw new Error('This program is too large for a link. Send its file instead.');
  try {
    await navigator.clipboard.writeText(location.href);
    notice.value = { text: 'The link is copied. It restores this program and these machines.', bad: false };
  } catch {
    notice.value = { text: 'The link is in the address bar. It restores this program and these machines.', bad: false };
  }
}

async function followLink(): Promise<void> {
  if (location.hash.length <= 1) return;
  const work = await decodeLink(location.hash.slice(1));
  if (work === undefined) return complain(new Error('This link is damaged or cut short. Ask for the whole of it.'));
  batch(() => {
    adopt({ program: work.program, machines: [] });
    machines.value = work.machines;
  });
}

/** The address follows the work from here on, so that reloading the page loses nothing. */
export async function startWork(): Promise<void> {
  await followLink();
  addEventListener('hashchange', followLink);
  effect(() => {
    if (program.value === FIRST_WORK.program && machines.value === FIRST_WORK.machines) return undefined;
    void machines.value;
    const timer = setTimeout(updateAddress, LINK_DELAY_MILLISECONDS);
    return () => clearTimeout(timer);
  });
  desk.call('catalogue').then((lists) => (catalogue.value = lists), complain);
}
