/** Readers written from the rules of other tools' formats. Each throws at whatever the real one would warn of or misread. */
import assert from 'node:assert/strict';

const natural = (text) => (assert.match(text, /^\d+$/), Number(text));

function linesOf(bytes, ending = '\n') {
  const lines = bytes.toString().split(ending);
  assert.equal(lines.pop(), '');
  return lines;
}

const KANATA_FIELDS = { C: 1, I: 3, L: 3, S: 3, E: 3, R: 3, W: 3 };

export function readKanata(bytes) {
  const [title, start, ...lines] = linesOf(bytes);
  assert.equal(title, 'Kanata\t0004');
  let cycle = natural(/^C=\t(.*)$/.exec(start)[1]);
  const instructions = [];
  let retired = 0;
  for (const line of lines) {
    const [command, id, ...fields] = line.split('\t');
    assert.equal(fields.length + 1, KANATA_FIELDS[command], line);
    if (command === 'C') {
      cycle += natural(id);
      continue;
    }
    if (command === 'I') {
      assert.equal(instructions[natural(id)], undefined, line);
      instructions[id] = {
        fetchId: natural(fields[0]),
        first: cycle,
        labels: ['', ''],
        stages: [],
        open: {},
        producers: [],
      };
      continue;
    }
    const own = instructions[natural(id)];
    assert.ok(own !== undefined && own.end === undefined, `not live: ${line}`);
    if (command === 'L') {
      assert.match(fields[0], /^[01]$/);
      own.labels[fields[0]] += fields[1];
    } else if (command === 'S') {
      assert.equal(own.open[fields[0]], undefined, line);
      own.stages.push((own.open[fields[0]] = { name: fields[1], first: cycle }));
    } else if (command === 'E') {
      assert.equal(own.open[fields[0]]?.name, fields[1], line);
      own.open[fields[0]].last = cycle - 1;
      own.open[fields[0]] = undefined;
    } else if (command === 'W') {
      assert.ok(instructions[natural(fields[0])] !== undefined && fields[1] === '0', line);
      own.producers.push(instructions[fields[0]]);
    } else {
      assert.match(fields[1], /^[01]$/);
      assert.ok(
        Object.values(own.open).every((stage) => stage === undefined),
        line,
      );
      Object.assign(own, { end: cycle, flushed: fields[1] === '1', retireId: natural(fields[0]) });
    }
  }
  for (const own of instructions) {
    assert.notEqual(own?.end, undefined);
    if (!own.flushed) assert.equal(own.retireId, retired++);
    for (const { stages } of own.producers.length > 0 ? [own, ...own.producers] : [])
      assert.equal(stages.filter(({ name }) => name.includes('X')).length, 1);
  }
  return instructions;
}

export function readO3PipeView(bytes) {
  const lines = linesOf(bytes);
  const instructions = [];
  const cycleOf = (tick) => (assert.equal(natural(tick) % 1000, 0), tick === '0' ? undefined : tick / 1000 - 1);
  for (let at = 0; at < lines.length; at += 7) {
    const [, fetch, pc, sequence, text] = /^O3PipeView:fetch:([1-9]\d*):(0x[0-9a-f]{8,}):0:(\d+):([^:]+)$/.exec(
      lines[at],
    );
    const cycles = { fetch: cycleOf(fetch) };
    ['decode', 'rename', 'dispatch', 'issue', 'complete'].forEach((stage, index) => {
      cycles[stage] = cycleOf(new RegExp(`^O3PipeView:${stage}:(\\d+)$`).exec(lines[at + 1 + index])[1]);
    });
    cycles.retire = cycleOf(/^O3PipeView:retire:(\d+):store:\d+$/.exec(lines[at + 6])[1]);
    // No stage comes before the one ahead of it, or after one that was never reached.
    const order = Object.values(cycles).map((cycle) => cycle ?? Infinity);
    assert.deepEqual(
      order,
      order.toSorted((a, b) => (a === b ? 0 : a - b)),
    );
    assert.ok(Number(sequence) > (instructions.at(-1)?.sequence ?? 0));
    instructions.push({ pc: Number(pc), sequence: Number(sequence), text, cycles });
  }
  return instructions;
}

export function readChampSim(bytes) {
  assert.equal(bytes.length % 64, 0);
  return Array.from({ length: bytes.length / 64 }, (_, index) => {
    const record = bytes.subarray(64 * index, 64 * index + 64);
    const addresses = (...offsets) => offsets.map((offset) => Number(record.readBigUInt64LE(offset))).filter(Boolean);
    const [writes, reads] = [record.subarray(10, 12), record.subarray(12, 16)].map((slots) =>
      [...slots].filter(Boolean),
    );
    const kind = branchKind(reads, writes);
    assert.equal(record[8], Number(kind !== 'none'));
    assert.ok(record[9] <= record[8]);
    return {
      ip: addresses(0)[0],
      kind,
      taken: record[9] === 1,
      reads,
      writes,
      stores: addresses(16, 24),
      loads: addresses(32, 40, 48, 56),
    };
  });
}

function branchKind(reads, writes) {
  const [sp, flags, ip] = [6, 25, 26].map((register) => reads.includes(register));
  const other = reads.some((register) => ![6, 25, 26].includes(register));
  if (!writes.includes(26)) return 'none';
  if (writes.includes(6) && sp) return ip ? (other ? 'indirect call' : 'direct call') : 'return';
  assert.ok(!sp && !writes.includes(6));
  if (!flags && !other) return 'direct jump';
  if (!ip) assert.ok(!flags);
  return ip ? 'conditional' : 'indirect jump';
}

/** RFC 4180, for fields with no line breaks. */
export function readCsv(bytes) {
  const [names, ...rows] = linesOf(bytes, '\r\n').map((line) => {
    const fields = [...`${line},`.matchAll(/("(?:[^"\r\n]|"")*"|[^",\r\n]*),/gy)];
    assert.equal(fields.map(([whole]) => whole).join(''), `${line},`);
    return fields.map(([, field]) => (field.startsWith('"') ? field.slice(1, -1).replaceAll('""', '"') : field));
  });
  return rows.map(
    (row) => (
      assert.equal(row.length, names.length),
      Object.fromEntries(row.map((field, index) => [names[index], field]))
    ),
  );
}

export const readJsonLines = (bytes) => linesOf(bytes).map((line) => JSON.parse(line));
