import { kernels } from "./instance.js";

// The kernels' memory holds only copies: residents at the bottom, and above them the scratch of the current call.

const PAGE_BYTES = 65_536;
/** The first page is the kernels' own. */
const BASE = PAGE_BYTES;
const CACHE_LINE_BYTES = 64;
/** A kernel may read this far beyond an array's end. */
const SLACK_BYTES = 512;
/**
 * Beyond this, and room for a few of the largest, the residents are evicted even if nobody has said that they are out
 * of date. Without that room a very large one would be copied in again for every call.
 */
const MAX_RESIDENT_BYTES = 256 * 2 ** 20;
const LARGEST_KEPT = 3;

class Heap {
  /** Both are replaced when the memory grows, which an allotment may make it do. */
  doubles = new Float64Array(kernels.memory.buffer);
  words = new Uint32Array(kernels.memory.buffer);
  /** Counts evictions. */
  era = 0;
  private buffer = kernels.memory.buffer;
  private size = this.buffer.byteLength;
  private residentsEnd = BASE;
  private largestResidentBytes = 0;
  private top = BASE;

  /** Starts a call, and gives up the scratch of the last. */
  begin(): void {
    if (this.residentsEnd > MAX_RESIDENT_BYTES + LARGEST_KEPT * this.largestResidentBytes) this.evict();
    this.top = this.residentsEnd;
  }

  /** The address of room for so many doubles, which holds anything. There is always room for one more. */
  allot(length: number): number {
    const address = this.top;
    this.top += CACHE_LINE_BYTES * (Math.floor((8 * length) / CACHE_LINE_BYTES) + 1);
    if (this.top + SLACK_BYTES > this.size) this.grow();
    return address;
  }

  put(values: Float64Array): number {
    const address = this.allot(values.length);
    this.write(address, values);
    return address;
  }

  /** As `put`, but it lasts until the next eviction. It must come before the call's scratch. */
  settle(values: Float64Array): number {
    const address = this.put(values);
    this.residentsEnd = this.top;
    this.largestResidentBytes = Math.max(this.largestResidentBytes, values.byteLength);
    return address;
  }

  write(address: number, values: Float64Array): void {
    this.doubles.set(values, address / 8);
  }

  /** Valid until the next call begins. */
  view(address: number, length: number): Float64Array {
    return new Float64Array(this.buffer, address, length);
  }

  evict(): void {
    this.era++;
    this.residentsEnd = BASE;
  }

  private grow(): void {
    kernels.memory.grow(Math.ceil((this.top + SLACK_BYTES - this.size) / PAGE_BYTES));
    this.buffer = kernels.memory.buffer;
    this.size = this.buffer.byteLength;
    this.doubles = new Float64Array(this.buffer);
    this.words = new Uint32Array(this.buffer);
  }
}

export const heap: Heap = new Heap();

/** An array that many calls read, and that is copied in once for them all. It must not change while this is in use. */
export class Resident {
  /** Valid once settled, until the next call begins. */
  address = 0;
  private era = -1;

  constructor(readonly values: Float64Array) {}

  /** Comes between `heap.begin` and the call's scratch. */
  settle(): void {
    if (this.era === heap.era) return;
    this.address = heap.settle(this.values);
    this.era = heap.era;
  }
}

/** Frees the residents' room. One that is used again is copied in again, so this changes no result. */
export function evictResidents(): void {
  heap.evict();
}
