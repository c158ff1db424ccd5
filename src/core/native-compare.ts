interface NativeBytes {
  compare(other: Uint8Array, otherStart: number, otherEnd: number, start: number, end: number): number;
}

interface NativeBuffer {
  from(buffer: ArrayBufferLike, offset: number, length: number): Uint8Array & NativeBytes;
}

const nativeBuffer = (globalThis as { Buffer?: NativeBuffer }).Buffer;

/** Compares stretches of two arrays with the runtime's `memcmp`, which is over ten times faster than a loop. */
export class NativeCompare {
  private readonly first: NativeBytes | undefined;
  private readonly second: Uint8Array;

  constructor(first: ArrayBufferView, second: ArrayBufferView) {
    this.first = nativeBuffer?.from(first.buffer, first.byteOffset, first.byteLength);
    this.second = new Uint8Array(second.buffer, second.byteOffset, second.byteLength);
  }

  /** True if `length` bytes are known to be equal. Where the runtime has no `Buffer`, nothing is known. */
  equal(firstStart: number, secondStart: number, length: number): boolean {
    return this.first?.compare(this.second, secondStart, secondStart + length, firstStart, firstStart + length) === 0;
  }
}
