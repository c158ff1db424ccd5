import type { NumberArray } from './fields.ts';

/** The class of a typed array. */
export interface ArrayKind<Numbers extends NumberArray> {
  new (buffer: ArrayBuffer, offset: number, length: number): Numbers;
  readonly BYTES_PER_ELEMENT: number;
}

const MB = 2 ** 20;
const PAGE = 4096;
/** A shorter array costs little, however it is made. */
const MIN_BYTES = 65_536;
/** Until a process holds this much, which is about eight games, each array has a buffer of its own. */
const OWN_BYTES = 128 * MB;
/** A failed allocation costs several collections, so a size that was refused is not asked for again. */
let maxSlabBytes = 2048 * MB;

let heldBytes = 0;
const releases = new FinalizationRegistry<number>((bytes) => {
  heldBytes -= bytes;
});
let slab: WeakRef<ArrayBuffer> | undefined;
let slabUsed = 0;

function counted(bytes: number): ArrayBuffer {
  const buffer = new ArrayBuffer(bytes);
  heldBytes += bytes;
  releases.register(buffer, bytes);
  return buffer;
}

function slabWithRoom(bytes: number): ArrayBuffer | undefined {
  const open = slab?.deref();
  if (open !== undefined && slabUsed + bytes <= open.byteLength) return open;
  const size = Math.min(heldBytes, maxSlabBytes);
  if (size < OWN_BYTES || size < 8 * bytes) return undefined;
  try {
    const buffer = counted(size);
    slab = new WeakRef(buffer);
    slabUsed = 0;
    return buffer;
  } catch {
    maxSlabBytes = size / 4;
    return undefined;
  }
}

/**
 * A long array of which most may never be used. V8 collects the whole heap for each 64 MB of new buffers, touched or
 * not, and `calloc` clears a part of each. So in a process with many apps it is a piece of a slab, which costs one
 * collection, and only the pages that are used. No piece is handed out twice.
 */
export function sparseArray<Numbers extends NumberArray>(Kind: ArrayKind<Numbers>, length: number): Numbers {
  const bytes = length * Kind.BYTES_PER_ELEMENT;
  if (bytes < MIN_BYTES) return new Kind(new ArrayBuffer(bytes), 0, length);
  const shared = slabWithRoom(bytes);
  if (shared === undefined) return new Kind(counted(bytes), 0, length);
  const offset = slabUsed;
  slabUsed += PAGE * Math.ceil(bytes / PAGE);
  return new Kind(shared, offset, length);
}
