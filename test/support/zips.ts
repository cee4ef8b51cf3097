import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { fromBufferPromise } from 'yauzl';

function fields(widths, ...numbers) {
  return numbers.map((number, index) => {
    const bytes = Buffer.alloc(Number(widths[index]));
    bytes.writeUIntLE(number, 0, bytes.length);
    return bytes;
  });
}

/**
 * A zip of `{ name: content }`, or of `[name, content, header]` rows. A name may be bytes, and `header` may set any
 * field to what no tool would write. Zips from real tools are in test/cli/archives.tools.ts.
 */
export function zipOf(members) {
  const body = [];
  const directory = [];
  let end = 0;
  for (const [given, content, header] of Array.isArray(members) ? members : Object.entries(members)) {
    const [name, plain] = [Buffer.from(given), Buffer.from(content)];
    const { method = 8, flags = 0, mode = 0o100644, size = plain.length, crc = crc32(plain), offset } = header ?? {};
    const extra = header?.extra ?? Buffer.alloc(0);
    const data = header?.data ?? (method === 8 ? deflateRawSync(plain, { level: 1 }) : plain);
    const common = fields('2222244422', 20, flags, method, 0, 33, crc, data.length, size, name.length, extra.length);
    const rest = fields('22244', 0, 0, 0, mode * 2 ** 16, offset ?? end);
    directory.push(Buffer.concat([...fields('42', 0x02014b50, 0x314), ...common, ...rest, name, extra]));
    body.push(...fields('4', 0x04034b50), ...common, name, extra, data);
    end += 30 + name.length + extra.length + data.length;
  }
  const [count, listed] = [directory.length, Buffer.concat(directory)];
  return Buffer.concat([...body, listed, ...fields('42222442', 0x06054b50, 0, 0, count, count, listed.length, end, 0)]);
}

/** A zip's members as `{ name: text }`. It fails on a wrong checksum, and on bytes that belong to no member. */
export async function unzip(bytes) {
  const zip = await fromBufferPromise(bytes);
  const directoryStart = zip.readEntryCursor;
  const members = {};
  let end = 0;
  for await (const entry of zip.eachEntry()) {
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry);
    if (entry.relativeOffsetOfLocalHeader !== end) throw new Error(`stray bytes before ${entry.fileName}`);
    end = fileDataStart + entry.compressedSize;
    const content = bytes.subarray(fileDataStart, end);
    if (crc32(content) !== entry.crc32 || entry.fileName in members) throw new Error(`bad member ${entry.fileName}`);
    members[entry.fileName] = content.toString();
  }
  if (end !== directoryStart) throw new Error('stray bytes after the last member');
  return members;
}

export function writeTree(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A folder's files as `{ name: text }`. */
export function readTree(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'utf8')]));
}
