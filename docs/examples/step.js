import { start } from 'tagbus';

const source = 'li a0, 6\n li a1, 7\n mul a2, a0, a1';
const run = start({ source }, { machine: 'cs252-tomasulo', check: true });
run.on('retire', ({ sequence }) => console.log(`instruction ${sequence + 1} retired`));
run.runThrough(3);
for (const { name, rows } of run.tables()) console.log(`${name}: ${rows.length} rows`);
run.runThrough();
console.log(`a2 is ${run.finish().registers.x12}`);
