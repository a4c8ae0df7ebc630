// Usage: node read-trace.js FILE, after tagbus run quicksort --trace FILE
import { openTraceFile } from 'tagbus/trace';

const reader = await openTraceFile(process.argv[2]);
let mispredicted = 0;
for await (const batch of reader.batches()) mispredicted += batch.filter((each) => each.mispredicted).length;
console.log(reader.truncation ?? `${mispredicted} of ${reader.footer.instructions} instructions were mispredicted`);
