import { normal } from "./normal.js";

/** Beyond this, the tail is under 2e-19. */
const REACH = 9;
const NODES_PER_UNIT = 64;
const TERMS = 6;
const LAST_NODE = 2 * REACH * NODES_PER_UNIT;

/** Taylor's coefficients at each node, in units of the spacing. The kth derivative of the density is (−1)ᵏ·Heₖ·φ. */
const TAYLOR = new Float64Array((LAST_NODE + 1) * TERMS);
for (let node = 0; node <= LAST_NODE; node++) {
  const x = node / NODES_PER_UNIT - REACH;
  TAYLOR[node * TERMS] = normal.cdf(x);
  let [previous, derivative, scale] = [0, Math.exp(normal.logPdf(x)), 1];
  for (let k = 1; k < TERMS; k++) {
    scale /= k * NODES_PER_UNIT;
    TAYLOR[node * TERMS + k] = derivative * scale;
    [previous, derivative] = [derivative, -x * derivative - (k - 1) * previous];
  }
}

/** The standard normal cdf to 2e-15, in a few multiplications. The error is absolute, so it is not for far tails. */
export function fastNormalCdf(x: number): number {
  if (x <= -REACH) return 0;
  if (x >= REACH) return 1;
  const scaled = x * NODES_PER_UNIT;
  const node = (scaled + (LAST_NODE / 2 + 0.5)) | 0;
  const u = scaled - (node - LAST_NODE / 2);
  const at = node * TERMS;
  const high = TAYLOR[at + 3] + u * (TAYLOR[at + 4] + u * TAYLOR[at + 5]);
  return TAYLOR[at] + u * (TAYLOR[at + 1] + u * (TAYLOR[at + 2] + u * high));
}
