import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatMachine } from '../../../lab/machine/format.js';
import { classesNamed } from '../../../plugins/contracts/index.js';
import { configOf, machineOf } from '../harness.js';

const PARENT = `
core: stations
units: {memory: {count: 2, latency: 4, pipelined: false, serves: [load, store]}, int: {count: 3}}
stations: {memory: {count: 5, serves: [load, store]}}`;
const child = (yaml, ...settings) =>
  machineOf('child.yaml', settings, { 'parent.yaml': PARENT, 'child.yaml': `extends: parent.yaml\n${yaml}` }).config;
const memory = { count: 2, latency: 4, pipelined: false, serves: ['load', 'store'] };

test('an entry replaces its namesake wholly', () => {
  expect(child('units: {memory: {latency: 9}}').units.memory).toEqual({
    ...memory,
    count: 1,
    latency: 9,
    pipelined: true,
  });
});

test('an entry takes the class of its key from the other entries', () => {
  const { units, stations } = child('units: {load: {latency: 2}}\nstations: {store: {count: 2}}');
  expect(units).toMatchObject({ load: { latency: 2, serves: ['load'] }, memory: { ...memory, serves: ['store'] } });
  expect(stations).toMatchObject({ store: { count: 2, serves: ['store'] }, memory: { count: 5, serves: ['load'] } });
});

test('an entry that loses all its classes is gone', () => {
  expect(Object.keys(child('units: {all: {serves: [int, load, store]}}').units)).toEqual(['all']);
});

test("a class left unserved keeps the parent's settings", () => {
  expect(child('units: {memory: {serves: load}}').units.store).toEqual({ ...memory, serves: ['store'] });
});

test('a narrower class is taken out of a wider one', () => {
  const { int, shift } = child('units: {shift: {latency: 2}}').units;
  expect(classesNamed(int.serves).size).toBe(classesNamed(['int']).size - 1);
  expect(classesNamed([...int.serves, ...shift.serves])).toEqual(classesNamed(['int']));
});

test('--set changes one field of an entry, and null clears a section', () => {
  expect(child('', 'units.memory.latency=7').units.memory).toEqual({ ...memory, latency: 7 });
  expect(child('stations: null').stations).toBeUndefined();
});

test.each([
  ['units: {alu: {count: 2}}', 'needs "serves"'],
  ['units: {alu: {serves: [lod]}}', 'Did you mean load?'],
  ['stations: {int: {latency: 2}}', 'stations.int.latency: an entry of stations has no such setting'],
  ['units: [int]', 'units must be a mapping'],
])('%s is refused', (yaml, message) => expect(() => child(yaml)).toThrow(message));

test('any units read back from what show prints as the same units', () => {
  const serves = fc.uniqueArray(fc.constantFrom('int', 'shift', 'logic', 'load', 'store', 'fadd'), {
    minLength: 1,
    maxLength: 3,
  });
  const units = fc.dictionary(fc.constantFrom('memory', 'int', 'store', 'extra'), fc.record({ serves }));
  fc.assert(
    fc.property(units, (entries) => {
      const config = child(`units: ${JSON.stringify(entries)}`);
      expect(configOf(formatMachine(config))).toEqual(config);
    }),
    {
      numRuns: 40,
      examples: [
        [
          {
            int: { serves: ['logic', 'int'] },
            extra: { serves: ['logic', 'shift'] },
            memory: { serves: ['shift', 'logic', 'int'] },
          },
        ],
      ],
    },
  );
});
