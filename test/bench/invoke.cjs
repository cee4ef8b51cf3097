// node invoke.cjs BUNDLE TIMES: loads a function, and gives it the event on standard input so many times.
// The last line printed has its last result, and the wall and processor time of each call.
const { readFileSync, writeSync } = require('node:fs');

const { handler } = require(process.argv[2]);
const event = JSON.parse(readFileSync(0, 'utf8'));
const context = { awsRequestId: 'bench', getRemainingTimeInMillis: () => 900_000 };

(async () => {
  const calls = [];
  let result;
  while (calls.length < Number(process.argv[3])) {
    const [started, before] = [process.hrtime.bigint(), process.cpuUsage()];
    result = await handler(event, context);
    const { user, system } = process.cpuUsage(before);
    calls.push({ wall: Number(process.hrtime.bigint() - started) / 1e6, cpu: (user + system) / 1000 });
  }
  writeSync(1, JSON.stringify({ result, calls }));
  process.exit();
})();
