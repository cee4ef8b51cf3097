import { ByteWriter } from '../../../lambda/formats/bytes/byte-writer.ts';

it.each([
  ['words', (out) => out.ascii('x'.repeat(700)), 'x'.repeat(700)],
  ['text', (out) => out.text('日'.repeat(400)), '日'.repeat(400)],
  ['numbers', (out) => out.numbers(new Int32Array(99).fill(1e9), 94, 0x20), Array(94).fill(1e9).join(' ')],
  ['no numbers', (out) => out.numbers(new Int32Array(1), 0, 0x20), ''],
])('grows for %s, and keeps what it has', (_, write, text) => {
  const out = new ByteWriter();
  for (let turn = 0; turn < 9; turn++) write(out);
  expect(Buffer.from(out.take()).toString()).toBe(text.repeat(9));
  expect(out.take()).toHaveLength(0);
});
