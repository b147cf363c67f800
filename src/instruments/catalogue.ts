import type { CorporateAction } from "../market/corporate-actions.js";
import type { Session } from "../market/hours/session.js";
import { type MoveKind, moveKindOf } from "../market/move-kinds.js";
import type { ExchangeRate } from "./conversion.js";
import type { Product } from "./product.js";
import { productOf, type Terms } from "./terms.js";

export interface InstrumentDefinition {
  readonly symbol: string;
  readonly session: Session | undefined;
  readonly differences: boolean;
  readonly inverted: boolean;
  readonly actions: readonly CorporateAction[];
  readonly multiplier: number;
  /** Only its gains are paid, as for a future, so its notional carries no currency risk. */
  readonly margined: boolean;
  /** Undefined in the books' own currency. */
  readonly exchangeRate: ExchangeRate | undefined;
  /** Undefined for an outright. */
  readonly terms: Terms | undefined;
}

const PLAIN: Omit<InstrumentDefinition, "symbol"> = {
  session: undefined,
  differences: false,
  inverted: false,
  actions: [],
  multiplier: 1,
  margined: false,
  exchangeRate: undefined,
  terms: undefined,
};

/** Says what any symbol is. One that no definition describes is an outright in the books' own currency. */
export class Catalogue {
  private readonly bySymbol: ReadonlyMap<string, InstrumentDefinition>;

  constructor({ instruments }: { readonly instruments: readonly InstrumentDefinition[] }) {
    this.bySymbol = new Map(instruments.map((instrument) => [instrument.symbol, instrument]));
  }

  definitionOf(symbol: string): InstrumentDefinition {
    return this.bySymbol.get(symbol) ?? { symbol, ...PLAIN };
  }

  productOf(symbol: string): Product {
    return productOf(symbol, this.bySymbol.get(symbol)?.terms);
  }

  moveKindOf(symbol: string): MoveKind {
    return moveKindOf(this.definitionOf(symbol));
  }

  /** Those of its product, and then its exchange rate if it has one. */
  factorsOf(symbol: string): readonly string[] {
    const { factors } = this.productOf(symbol);
    const { exchangeRate } = this.definitionOf(symbol);
    return exchangeRate ? [...factors, exchangeRate.symbol] : factors;
  }
}
