// A smooth function that is dear to compute, kept as plain data and read by linear interpolation.

const INTERVALS = 512;
/** Beyond this size a table is level. */
const REACH = 25;
/** The nodes are evenly spaced in x / (BEND + |x|), so they crowd near zero and thin out in the tails. */
const BEND = 4;
const EDGE = REACH / (BEND + REACH);

export function tabulate(f: (x: number) => number): Float64Array {
  return Float64Array.from({ length: INTERVALS + 1 }, (_, k) => {
    const u = EDGE * ((2 * k) / INTERVALS - 1);
    return f((BEND * u) / (1 - Math.abs(u)));
  });
}

export function lookUp(table: Float64Array, x: number): number {
  const place = (x / (BEND + Math.abs(x)) + EDGE) * (INTERVALS / (2 * EDGE));
  if (place <= 0) return table[0];
  if (place >= INTERVALS) return table[INTERVALS];
  const below = Math.floor(place);
  return table[below] + (place - below) * (table[below + 1] - table[below]);
}
