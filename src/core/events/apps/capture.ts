// What a handler prints on one stream, in bounded memory.

const HEAD_LIMIT = 1024 * 1024;
/** The end is kept too, since a handler's answer is its last line. */
const TAIL_LIMIT = 64 * 1024;

export class Capture {
  private readonly head: Buffer[] = [];
  private tail = Buffer.alloc(0);
  private size = 0;

  add(chunk: Buffer): void {
    const room = Math.max(0, HEAD_LIMIT - this.size);
    if (room > 0) this.head.push(chunk.subarray(0, room));
    if (chunk.length > room)
      this.tail = Buffer.concat([this.tail, chunk.subarray(room)]).subarray(-TAIL_LIMIT);
    this.size += chunk.length;
  }

  get isCut(): boolean {
    return this.size > HEAD_LIMIT + TAIL_LIMIT;
  }

  get text(): string {
    const gap = Buffer.from(this.isCut ? '\n[…]\n' : '');
    return Buffer.concat([...this.head, gap, this.tail]).toString();
  }
}
