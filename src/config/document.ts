import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, type Pair, type Scalar, type YAMLMap } from "yaml";
import { describePlace, InputError, messageOf } from "../errors.js";
import { isRecord, readNumber } from "../market/json-message.js";
import { remembered } from "../math/remembered.js";
import { describePath, type Fault, type Path } from "./faults.js";
import { parseYaml } from "./syntax.js";

export type Environment = Readonly<Record<string, string | undefined>>;

const VARIABLE = /\$\$(?=\{)|\$\{([^}]*)\}/g;
/** Shorter text is found by chance in the words of a message. */
const SHORTEST_SECRET = 4;
/** One mistake in a generated config may be made on each of its lines. */
const MAX_DESCRIBED = 200;

/** A YAML config with the environment filled in, which can say on what line each value stands. */
export class ConfigDocument {
  readonly faults: Fault[] = [];
  private readonly document: Document;
  private readonly lines = new LineCounter();
  /** The values that read the environment. */
  private readonly asWritten = new Map<Scalar, string>();
  private readonly pairs = new Map<YAMLMap, Map<unknown, Pair>>();

  /** @param ignored Top-level keys to leave out, so that their secrets need not be set. */
  constructor(
    text: string,
    readonly file: string,
    environment: Environment,
    ignored: readonly string[] = [],
  ) {
    this.document = parseYaml(text, file, this.lines);
    const { contents } = this.document;
    if (!isMap(contents))
      throw new InputError("expected a config with at least the keys bar and portfolios", { file, line: 1 });
    for (const key of ignored) contents.delete(key);
    this.substitute(contents, [], environment);
  }

  value(): Record<string, unknown> {
    try {
      const value: unknown = this.document.toJS();
      // Also refuses an alias that holds itself.
      JSON.stringify(value);
      return isRecord(value) ? value : {};
    } catch (error) {
      throw new InputError(`not valid YAML: ${messageOf(error).split("\n")[0]}`, { file: this.file });
    }
  }

  /**
   * What is in quotes or comes from the environment is text until a number or a boolean proves to be wanted.
   * Says if any changed.
   */
  retype(faults: readonly Fault[]): boolean {
    let hasChanged = false;
    for (const { path } of faults) {
      const node = this.find(path).node;
      if (!isScalar(node) || typeof node.value !== "string") continue;
      const typed = /^(true|false)$/.test(node.value) ? node.value === "true" : readNumber(node.value);
      node.value = typed ?? node.value;
      hasChanged ||= typed !== undefined;
    }
    return hasChanged;
  }

  /** One line for each, in the order of the file. */
  describe(faults: readonly Fault[]): string[] {
    const placed = faults.map((fault) => ({ ...fault, line: this.lineOf(fault.path) })).sort((a, b) => a.line - b.line);
    const lines = placed
      .slice(0, MAX_DESCRIBED)
      .map(({ line, ...fault }) =>
        [describePlace({ file: this.file, line }), describePath(fault.path), this.withoutSecret(fault)]
          .filter((part) => part !== "")
          .join(": "),
      );
    if (placed.length > MAX_DESCRIBED) lines.push(`${this.file}: and ${placed.length - MAX_DESCRIBED} more`);
    return [...new Set(lines)];
  }

  /** A value from the environment is shown by the name of its variable. */
  private withoutSecret({ path, message }: Fault): string {
    const node = this.find(path).node;
    if (!isScalar(node) || typeof node.value !== "string" || node.value.length < SHORTEST_SECRET) return message;
    return message.replace(node.value, (value) => this.asWritten.get(node) ?? value);
  }

  private lineOf(path: Path): number {
    return Math.max(1, this.lines.linePos(this.find(path).offset).line);
  }

  /** The value at the path, if there is one, and the offset of the deepest part of the path that is in the file. */
  private find(path: Path): { node: unknown; offset: number } {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const key of path) {
      const pair = isMap(node) ? this.pairsOf(node).get(key) : undefined;
      node = isSeq(node) && typeof key === "number" ? node.items[key] : pair?.value;
      const marker = pair?.key ?? node;
      if (!isNode(marker)) return { node: undefined, offset };
      offset = marker.range?.[0] ?? offset;
    }
    return { node, offset };
  }

  private pairsOf(map: YAMLMap): Map<unknown, Pair> {
    const keyOf = ({ key }: Pair): unknown => (isScalar(key) ? key.value : undefined);
    return remembered(this.pairs, map, () => new Map(map.items.map((pair) => [keyOf(pair), pair])));
  }

  private substitute(node: unknown, path: Path, environment: Environment): void {
    if (isSeq(node)) for (const [i, item] of node.items.entries()) this.substitute(item, [...path, i], environment);
    for (const { key, value } of isMap(node) ? node.items : []) {
      const inner = [...path, String(key)];
      if (String(key) === "__proto__") this.faults.push({ path: inner, message: "cannot be used as a name" });
      this.substitute(value, inner, environment);
    }
    if (!isScalar(node) || typeof node.value !== "string") return;
    const written = node.value;
    node.value = written.replace(VARIABLE, (whole, variable: string | undefined) => {
      if (variable === undefined) return "$";
      this.asWritten.set(node, written);
      if (!/^\w+$/.test(variable))
        this.faults.push({
          path,
          message: "expected only a variable's name in the braces; to keep them, double the $",
        });
      else if (environment[variable] === undefined)
        this.faults.push({ path, message: `the environment variable ${variable} is not set` });
      return environment[variable] ?? whole;
    });
  }
}
