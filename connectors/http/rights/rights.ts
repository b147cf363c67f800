import type { Definition } from "../../../src/definition/definition.js";
import { Refusal } from "../../../src/errors.js";
import { remembered } from "../../../src/math/remembered.js";

/** A token's `portfolios`. */
export type Grant = readonly string[];

/** The books that a token with `portfolios` may see and change. It follows the config from one moment to the next. */
export class Rights {
  constructor(
    private readonly grant: Grant,
    private readonly definitionNow: () => Definition,
  ) {}

  get books(): ReadonlySet<string> {
    return booksOf(this.grant, this.definitionNow());
  }

  /** What is of no book is the firm's, and so no desk's. */
  has(portfolio: string | undefined): boolean {
    return portfolio !== undefined && this.books.has(portfolio);
  }

  /** @throws Refusal, the same for another desk's book as for one that does not exist. */
  require(portfolio: string): void {
    if (!this.has(portfolio)) throw noSuchBook(portfolio);
  }

  own<T extends { readonly portfolio?: string }>(items: readonly T[]): T[] {
    return ofBooks(this.books, items);
  }
}

export function noSuchBook(portfolio: string): Refusal {
  return new Refusal("not found", `There is no portfolio ${portfolio}`);
}

export function ofBooks<T extends { readonly portfolio?: string }>(
  books: ReadonlySet<string>,
  items: readonly T[],
): T[] {
  return items.filter(({ portfolio }) => portfolio !== undefined && books.has(portfolio));
}

export function keyOf(grant: Grant): string {
  return JSON.stringify(grant);
}

const known = new WeakMap<Definition, Map<string, ReadonlySet<string>>>();

/** Those that are granted, and all below them. */
export function booksOf(grant: Grant, definition: Definition): ReadonlySet<string> {
  const byGrant = known.get(definition) ?? new Map<string, ReadonlySet<string>>();
  known.set(definition, byGrant);
  return remembered(byGrant, keyOf(grant), () => {
    const granted = new Set(grant);
    const parents = new Map(definition.portfolios.map(({ name, parent }) => [name, parent]));
    const isWithin = (name: string | undefined): boolean =>
      name !== undefined && (granted.has(name) || isWithin(parents.get(name)));
    return new Set([...parents.keys()].filter(isWithin));
  });
}
