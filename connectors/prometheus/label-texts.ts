export type Labels = Readonly<Record<string, string | number>>;

/** A step for each label's value. */
interface Branch {
  text?: string;
  next?: Map<string | number, Branch>;
}

/** Spells each set of labels once, however many metrics have it. */
export class LabelTexts {
  private readonly roots = new Map<readonly string[], Branch>();

  /** As `{a="1",b="2"}`, or nothing where there are no labels. */
  of(names: readonly string[], labels: Labels): string {
    let branch = branchIn(this.roots, names);
    for (const name of names) {
      branch.next ??= new Map();
      branch = branchIn(branch.next, labels[name]);
    }
    branch.text ??= names.length === 0 ? "" : `{${names.map((name) => `${name}="${escaped(labels[name])}"`).join()}}`;
    return branch.text;
  }
}

function branchIn<Key>(branches: Map<Key, Branch>, key: Key): Branch {
  const known = branches.get(key);
  if (known) return known;
  const branch: Branch = { text: undefined, next: undefined };
  branches.set(key, branch);
  return branch;
}

function escaped(value: string | number): string {
  return `${value}`.replace(/["\\\n]/g, (character) => (character === "\n" ? "\\n" : `\\${character}`));
}
