import { createGunzip } from 'node:zlib';

/** What a group needs of a member. */
export interface Packed {
  readonly bytes: number;
  readonly packedBytes: number;
  readonly crc: number;
  readonly isDeflated: boolean;
  readPacked(into: Buffer): Promise<void>;
}

/** The most that a group holds. A larger member is in none. */
const GROUP_BYTES = 1024 * 1024;
const GZIP_HEADER = Buffer.from('1f8b0800000000000000', 'hex');
const GZIP_FRAME_BYTES = GZIP_HEADER.length + 8;

interface Group {
  readonly members: Packed[];
  bytes: number;
  /** The group that is read straight after this one. */
  next?: Group;
  contents?: Promise<Map<Packed, Buffer>>;
}

/**
 * Inflates small members in groups, each on another thread while the one before it is in use. A call of zlib for each
 * member would take longer than solving it, so a group is framed as one gzip file, which needs a single call.
 */
export class ReadAhead {
  private readonly groups = new Map<Packed, Group>();
  private current: Group | undefined;
  /** For a group's gzip file. Memory that is new costs more than the reading. */
  private spare: Buffer | undefined;

  /** `members` will be read in this order. */
  plan(members: readonly Packed[]): void {
    let group: Group | undefined;
    for (const member of members) {
      const bytes = Math.max(member.bytes, member.packedBytes + GZIP_FRAME_BYTES);
      if (bytes > GROUP_BYTES) {
        group = undefined;
        continue;
      }
      if (!group || group.bytes + bytes > GROUP_BYTES) {
        const next = { members: [], bytes: 0 };
        if (group) group.next = next;
        group = next;
      }
      group.members.push(member);
      group.bytes += bytes;
      this.groups.set(member, group);
    }
  }

  /** A member's bytes, still to be verified. Undefined if it is in no group, or in one with a damaged member. */
  async take(member: Packed): Promise<Buffer | undefined> {
    const group = this.groups.get(member);
    if (!group) return undefined;
    if (this.current && this.current !== group) this.current.contents = undefined;
    this.current = group;
    group.contents ??= this.load(group);
    const contents = await group.contents;
    if (group.next && !group.next.contents) {
      group.next.contents = this.load(group.next);
      // A failure is thrown where the group is taken, and must not count as unhandled until then.
      group.next.contents.catch(() => undefined);
    }
    return contents.get(member);
  }

  private async load({ members }: Group): Promise<Map<Packed, Buffer>> {
    const gzip = this.spare ?? Buffer.allocUnsafe(GROUP_BYTES);
    this.spare = undefined;
    const contents = await contentsOf(members, gzip);
    this.spare = gzip;
    return contents;
  }
}

async function contentsOf(members: readonly Packed[], gzip: Buffer): Promise<Map<Packed, Buffer>> {
  const contents = new Map<Packed, Buffer>();
  const deflated = members.filter(({ isDeflated }) => isDeflated);
  let at = 0;
  const reads = members.map((member) => {
    const { bytes, packedBytes, crc, isDeflated } = member;
    if (!isDeflated) {
      const stored = Buffer.allocUnsafe(packedBytes);
      contents.set(member, stored);
      return member.readPacked(stored);
    }
    const start = at + GZIP_HEADER.copy(gzip, at);
    at = gzip.writeUInt32LE(bytes, gzip.writeUInt32LE(crc, start + packedBytes));
    return member.readPacked(gzip.subarray(start, start + packedBytes));
  });
  await Promise.all(reads);
  if (deflated.length === 0) return contents;

  const total = deflated.reduce((sum, { bytes }) => sum + bytes, 0);
  const plain = await firstPiece(gzip.subarray(0, at), total + 64);
  if (plain?.length !== total) return contents;
  at = 0;
  for (const member of deflated) {
    contents.set(member, plain.subarray(at, at + member.bytes));
    at += member.bytes;
  }
  return contents;
}

/** As much as fits in `room` bytes. To hear that there is no more would take a second turn of zlib's thread. */
function firstPiece(gzip: Buffer, room: number): Promise<Buffer | undefined> {
  const inflater = createGunzip({ chunkSize: room });
  return new Promise((resolve) => {
    inflater.once('data', (piece: Buffer) => {
      resolve(piece);
      inflater.destroy();
    });
    for (const event of ['error', 'end']) inflater.on(event, () => resolve(undefined));
    inflater.end(gzip);
  });
}
