/** Runs the trace processor, which expects to be in a browser's worker, for perfetto.ts. It needs a process of its own. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';

const { folder, paths, queries } = JSON.parse(await buffer(process.stdin));
console.log = console.error;

Object.assign(globalThis, {
  self: globalThis,
  WorkerGlobalScope: Object,
  location: pathToFileURL(join(folder, 'worker.js')),
  XMLHttpRequest: class {
    open() {
      this.response = readFileSync(join(folder, 'trace_processor.wasm'));
    }
    send() {
      this.status = 200;
    }
  },
});
runInThisContext(readFileSync(join(folder, 'engine_bundle.node.js'), 'utf8'));
const { EngineBase } = await import(pathToFileURL(join(folder, 'engine.mjs')));

await new Promise((resume) => setTimeout(resume));
const port = { postMessage: (bytes) => engine.onRpcResponseBytes(bytes) };
globalThis.onmessage({ data: port });
const engine = new (class extends EngineBase {
  rpcSendRequestBytes(data) {
    queueMicrotask(() => port.onmessage({ data }));
  }
})();

async function rowsOf(query) {
  const result = await engine.query(query);
  const rows = [];
  for (const row = result.iter({}); row.valid(); row.next()) rows.push(result.columns().map((name) => row.get(name)));
  return rows;
}

const answers = [];
for (const path of paths) {
  await engine.resetTraceProcessor({});
  await engine.parse(new Uint8Array(readFileSync(path)));
  await engine.notifyEof();
  const answer = {};
  for (const [name, query] of Object.entries(queries)) answer[name] = await rowsOf(query);
  answers.push(answer);
}
process.stdout.write(JSON.stringify(answers, (_, value) => (typeof value === 'bigint' ? Number(value) : value)));
