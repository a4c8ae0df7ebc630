import type { AddressInfo } from 'node:net';
import { Command, InvalidArgumentError } from 'commander';
import { fileFailure } from '../../lab/host/disk.js';
import { readPage } from '../../lab/host/pages.js';
import { parseCount } from '../options.js';
import { outputs } from '../outputs.js';
import { print } from '../terminal.js';

const LOOPBACK = '127.0.0.1';
/** A fixed port keeps links good from one day to the next. */
const USUAL_PORT = 6600;

const HEADERS = {
  'Content-Type': 'text/html; charset=utf-8',
  // The page carries the rest of its policy itself, so that it holds on any host.
  'Content-Security-Policy': "frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

function parsePort(text: string): number {
  const port = parseCount(text);
  if (port > 65535) throw new InvalidArgumentError('Give a port up to 65535, or 0 for any free one.');
  return port;
}

export function uiCommand(): Command {
  return new Command('ui')
    .description('serve the workbench, to edit, step and compare in a browser')
    .option('--port <N>', `the port on ${LOOPBACK} (default: ${USUAL_PORT}, or any if that is taken)`, parsePort)
    .option('--save <FILE>', 'write the workbench as one page to open or host anywhere, and serve nothing')
    .action(async ({ port, save }: { port?: number; save?: string }) => {
      const page = readPage('workbench');
      if (save === undefined) return serve(page, port);
      const file = outputs.open(save);
      file.write(page);
      file.close();
    });
}

/** The whole site is one page held in memory, so no request ever reaches the disk. */
async function serve(page: string, port: number | undefined): Promise<void> {
  const { createServer } = await import('node:http');
  const server = createServer(({ method, url = '' }, response) => {
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    else if (['/', '/index.html'].includes(url.split('?')[0])) response.writeHead(200, HEADERS).end(page);
    else response.writeHead(404, { 'Content-Type': 'text/plain' }).end('The workbench is at /.\n');
  });
  const listen = (on: number): Promise<void> =>
    new Promise((resolve, reject) => server.once('error', reject).listen(on, LOOPBACK, resolve));
  try {
    await (port === undefined ? listen(USUAL_PORT).catch(() => listen(0)) : listen(port));
  } catch (error) {
    throw fileFailure(`Choose another --port, because ${port ?? USUAL_PORT} cannot be used`, error);
  }
  print(`The workbench is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/ until you press Ctrl-C.`);
}
