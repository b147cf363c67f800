import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Scalar } from "yaml";
import { describePlace, InputError, messageOf } from "../errors.js";
import { isRecord } from "../market/json-message.js";
import { describePath, type Fault, type Path } from "./faults.js";

export type Environment = Readonly<Record<string, string | undefined>>;

const VARIABLE = /\$\$(?=\{)|\$\{(\w+)\}/g;

/** A YAML config with the environment filled in, which can say on what line each value stands. */
export class ConfigDocument {
  readonly faults: Fault[] = [];
  private readonly document: Document;
  private readonly lines = new LineCounter();
  private readonly fromEnvironment = new Set<Scalar>();

  /** @param ignored Top-level keys to leave out, so that their secrets need not be set. */
  constructor(
    text: string,
    readonly file: string,
    environment: Environment,
    ignored: readonly string[] = [],
  ) {
    this.document = parseDocument(text, {
      lineCounter: this.lines,
      stringKeys: true,
      merge: false,
      prettyErrors: false,
    });
    const { errors, contents } = this.document;
    if (errors.length > 0) {
      throw new InputError(
        errors
          .slice(0, 5)
          .map(
            ({ pos, message }) =>
              `${describePlace({ file, line: this.lines.linePos(pos[0]).line })}: not valid YAML: ${message}`,
          )
          .join("\n"),
      );
    }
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

  /** What comes from the environment is text until a number or a boolean proves to be wanted. Says if any changed. */
  retype(faults: readonly Fault[]): boolean {
    const nodes = faults
      .map(({ path }) => this.document.getIn(path, true))
      .filter(
        (node) =>
          isScalar(node) &&
          this.fromEnvironment.delete(node) &&
          /^(-?\d+(\.\d+)?|true|false)$/.test(String(node.value)),
      );
    for (const node of nodes) if (isScalar(node)) node.value = JSON.parse(String(node.value));
    return nodes.length > 0;
  }

  /** One line for each, in the order of the file. */
  describe(faults: readonly Fault[]): string[] {
    const placed = faults.map((fault) => ({ ...fault, line: this.lineOf(fault.path) })).sort((a, b) => a.line - b.line);
    return [
      ...new Set(
        placed.map(
          ({ path, message, line }) =>
            `${describePlace({ file: this.file, line })}: ${describePath(path)}${path.length > 0 ? ": " : ""}${message}`,
        ),
      ),
    ];
  }

  /** Of the deepest part of the path that is in the file. */
  private lineOf(path: Path): number {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const key of path) {
      const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && item.key.value === key) : undefined;
      node = isSeq(node) && typeof key === "number" ? node.items[key] : pair?.value;
      const marker = pair?.key ?? node;
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
    }
    return Math.max(1, this.lines.linePos(offset).line);
  }

  private substitute(node: unknown, path: Path, environment: Environment): void {
    if (isSeq(node)) for (const [i, item] of node.items.entries()) this.substitute(item, [...path, i], environment);
    for (const { key, value } of isMap(node) ? node.items : []) {
      const inner = [...path, String(key)];
      if (String(key) === "__proto__") this.faults.push({ path: inner, message: "cannot be used as a name" });
      this.substitute(value, inner, environment);
    }
    if (!isScalar(node) || typeof node.value !== "string") return;
    node.value = node.value.replace(VARIABLE, (whole, variable: string | undefined) => {
      if (variable === undefined) return "$";
      this.fromEnvironment.add(node);
      if (environment[variable] === undefined)
        this.faults.push({ path, message: `the environment variable ${variable} is not set` });
      return environment[variable] ?? whole;
    });
  }
}
