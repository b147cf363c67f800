/** Gives the same array for the same key, from bar to bar. */
export type Buffers = (key: string, length: number) => Float64Array;

export function createBuffers(): Buffers {
  const arrays = new Map<string, Float64Array>();
  return (key, length) => {
    const array = arrays.get(key) ?? new Float64Array(length);
    arrays.set(key, array);
    return array;
  };
}
