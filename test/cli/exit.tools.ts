import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { workload } from '../bench/workloads.ts';
import { commandUnderTest } from '../support/command.ts';

const { bundle, file } = commandUnderTest();

// Under this flag, one run in eight never ended when the command left by `process.exit` on Node 24.
it("ends even while Node's own threads wait for a collection", async () => {
  const input = file(gzipSync([...workload({ cases: 5000, items: 30 })].join('')));
  const args = ['--stress-concurrent-allocation', bundle, 'solve', input];
  for (let run = 0; run < 20; run++) {
    const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 60_000, maxBuffer: 2 ** 24 });
    expect(stdout.match(/^(Yes|No)$/gm)).toHaveLength(5000);
  }
});
