import { remembered } from "../math/remembered.js";

/** Gives the same array for the same key, from bar to bar. */
export type Buffers = (key: string, length: number) => Float64Array;

export function createBuffers(): Buffers {
  const arrays = new Map<string, Float64Array>();
  return (key, length) => remembered(arrays, key, () => new Float64Array(length));
}
