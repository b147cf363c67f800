/** Fewer values show no habit. */
const FEWEST_VALUES = 8;
/** In per cent. No series of returns has a root mean square above it. */
const LARGEST_TYPICAL_RETURN = 30;
/** A yield or a spread stays near its last value, and a return does not. */
const MOST_PERSISTENCE = 0.6;
const LEAST_NEGATIVE_SHARE = 0.15;
/** A price that only changes its sign keeps its size to within this share. */
const MIRROR_ROOM = 0.15;

/** What the signs of one symbol's values say of them. */
export class Signs {
  private count = 0;
  private negatives = 0;
  private flips = 0;
  private mirrored = 0;
  private sum = 0;
  private squares = 0;
  private squaredSteps = 0;
  private last = 0;

  add(value: number): void {
    if (this.count++ > 0) this.squaredSteps += (value - this.last) ** 2;
    if (value < 0) this.negatives++;
    if (value * this.last < 0) {
      this.flips++;
      if (Math.abs(value / this.last + 1) < MIRROR_ROOM) this.mirrored++;
    }
    this.sum += value;
    this.squares += value * value;
    this.last = value;
  }

  /** The sign comes and goes while the size stays, as with CRSP's midpoints. */
  get looksLikeMidpoints(): boolean {
    return this.flips >= 2 && this.mirrored >= 0.9 * this.flips;
  }

  get looksLikeReturns(): boolean {
    const { count, negatives } = this;
    if (count < FEWEST_VALUES || this.flips < 2 || this.looksLikeMidpoints) return false;
    // One less half of von Neumann's ratio is the first autocorrelation.
    const persistence = 1 - this.squaredSteps / (2 * (this.squares - this.sum ** 2 / count));
    const isTwoSided = Math.min(negatives, count - negatives) >= LEAST_NEGATIVE_SHARE * count;
    return isTwoSided && persistence < MOST_PERSISTENCE && this.size < LARGEST_TYPICAL_RETURN;
  }

  /** The root mean square. */
  get size(): number {
    return Math.sqrt(this.squares / this.count);
  }
}
