import { compare } from 'tagbus';

const narrow = { name: 'narrow', extends: 'ooo', core: { issueWidth: 1 }, predictor: 'bimodal' };
const { runs } = compare('quicksort', { machines: ['inorder', narrow, 'ooo'], maxInstructions: 50_000 });
for (const { machine, cycles, ipc } of runs) console.log(machine.name, cycles, ipc.toFixed(2));
