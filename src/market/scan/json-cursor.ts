import {
  BACKSLASH,
  CAPITAL_E,
  MINUS,
  NEWLINE,
  NINE,
  PLUS,
  POINT,
  QUOTE,
  RETURN,
  SMALL_E,
  SPACE,
  TAB,
  TILDE,
  ZERO,
} from "./ascii.js";

const LITERALS = [null, true, false].map((value) => ({ value, spelling: Buffer.from(`${value}`) }));
/** Those that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const END = -1;

/** A place in JSON text, which reads its simplest values without making strings. Failing to read one moves nothing. */
export class JsonCursor {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  /** Where the contents of the last string lie. */
  start = 0;
  end = 0;

  open(bytes: Buffer): void {
    this.bytes = bytes;
    this.at = 0;
  }

  get isAtEnd(): boolean {
    return this.next() === END;
  }

  /** Passes over white space, and then over the given character if it is next. */
  take(code: number): boolean {
    if (this.next() !== code) return false;
    this.at++;
    return true;
  }

  /** Only a string of printable ASCII without escapes, whose bytes are therefore its characters. */
  takeString(): boolean {
    if (this.next() !== QUOTE) return false;
    const { bytes } = this;
    const start = this.at + 1;
    for (let at = start; at < bytes.length; at++) {
      const code = bytes[at];
      if (code === QUOTE) {
        this.start = start;
        this.end = at;
        this.at = at + 1;
        return true;
      }
      if (code < SPACE || code > TILDE || code === BACKSLASH) break;
    }
    return false;
  }

  get string(): string {
    return this.bytes.toString("latin1", this.start, this.end);
  }

  stringIs(spelling: Uint8Array): boolean {
    return this.end - this.start === spelling.length && this.has(spelling, this.start);
  }

  has(spelling: Uint8Array, start: number): boolean {
    const { bytes } = this;
    if (start + spelling.length > bytes.length) return false;
    for (let i = 0; i < spelling.length; i++) if (bytes[start + i] !== spelling[i]) return false;
    return true;
  }

  /** The number that the last string holds, if it holds nothing else. */
  numberInString(): number | undefined {
    const { at } = this;
    const number = this.numberAt(this.start);
    const isWhole = this.at === this.end;
    this.at = at;
    return isWhole ? number : undefined;
  }

  /** A number, `null`, `true` or `false`. */
  takeScalar(): number | boolean | null | undefined {
    this.next();
    const number = this.numberAt(this.at);
    if (number !== undefined) return number;
    for (const { value, spelling } of LITERALS) {
      if (!this.has(spelling, this.at)) continue;
      this.at += spelling.length;
      return value;
    }
    return undefined;
  }

  private next(): number {
    for (; ; this.at++) {
      const code = this.codeAt(this.at);
      if (code > SPACE || (code !== SPACE && code !== NEWLINE && code !== RETURN && code !== TAB)) return code;
    }
  }

  private codeAt(at: number): number {
    return at < this.bytes.length ? this.bytes[at] : END;
  }

  /** An exact integer over an exact power of ten is rounded once, and so is the double nearest to the decimal. */
  private numberAt(start: number): number | undefined {
    const first = this.codeAt(start) === MINUS ? start + 1 : start;
    let at = first;
    let point = END;
    let digits = 0;
    let code = this.codeAt(at);
    for (; ; code = this.codeAt(++at)) {
      if (code >= ZERO && code <= NINE) digits = digits * 10 + (code - ZERO);
      else if (code === POINT && point === END) point = at;
      else break;
    }
    const wholeDigits = (point === END ? at : point) - first;
    const decimals = point === END ? 0 : at - point - 1;
    if (wholeDigits === 0 || (wholeDigits > 1 && this.bytes[first] === ZERO) || (point !== END && decimals === 0))
      return undefined;
    if (code === SMALL_E || code === CAPITAL_E) return this.withExponent(start, at + 1);
    if (digits > Number.MAX_SAFE_INTEGER || decimals >= POWERS_OF_TEN.length) return this.spelled(start, at);
    this.at = at;
    return (first === start ? digits : -digits) / POWERS_OF_TEN[decimals];
  }

  private withExponent(start: number, exponent: number): number | undefined {
    const first = this.codeAt(exponent) === PLUS || this.codeAt(exponent) === MINUS ? exponent + 1 : exponent;
    let at = first;
    while (this.codeAt(at) >= ZERO && this.codeAt(at) <= NINE) at++;
    return at === first ? undefined : this.spelled(start, at);
  }

  private spelled(start: number, end: number): number {
    this.at = end;
    return Number(this.bytes.toString("latin1", start, end));
  }
}
