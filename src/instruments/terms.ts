// Joins the rows of the table of kinds into one type, one set of config keys and one stored schema.

import type { z } from "zod";
import { type Kinds, union } from "../schema/records.js";
import type { Schema } from "../schema/schema.js";
import { outright } from "./kinds/outright.js";
import { KINDS } from "./kinds.js";
import type { Descriptions, Product } from "./product.js";

type KindName = keyof typeof KINDS;
type ConfigOf<Name extends KindName> = (typeof KINDS)[Name]["config"];
type TermsByKind = { [Name in KindName]: z.output<ConfigOf<Name>> };

/** An instrument's terms, tagged with its kind. */
export type Terms<Name extends KindName = KindName> = {
  [Own in Name]: { readonly kind: Own } & TermsByKind[Own];
}[Name];

const KIND_NAMES = Object.keys(KINDS) as KindName[];

/** The keys that the kinds add to an instrument's config. */
export const KIND_KEYS = Object.fromEntries(KIND_NAMES.map((name) => [name, KINDS[name].config.optional()])) as {
  [Name in KindName]: z.ZodOptional<ConfigOf<Name>>;
};

export const STORED_TERMS: Schema<Terms> = union(
  Object.fromEntries(KIND_NAMES.map((name) => [name, KINDS[name].stored])) as Kinds<Terms>,
);

/** One for each kind's key that is given. A sound config gives at most one. */
export function termsIn(config: Partial<TermsByKind>): Terms[] {
  return KIND_NAMES.flatMap((kind) => (config[kind] ? [{ kind, ...config[kind] } as Terms] : []));
}

export function productOf<Name extends KindName>(
  symbol: string,
  terms: Terms<Name> | undefined,
  descriptions: Descriptions,
): Product {
  const kinds: {
    [Own in KindName]: { product(terms: TermsByKind[Own], symbol: string, descriptions: Descriptions): Product };
  } = KINDS;
  return terms ? kinds[terms.kind].product(terms, symbol, descriptions) : outright(symbol);
}
