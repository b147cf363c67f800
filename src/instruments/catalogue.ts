import type { CorporateAction } from "../market/corporate-actions.js";
import type { Sourcing } from "../market/derivation.js";
import type { Session } from "../market/hours/session.js";
import { LOG, type MoveKind, moveKindOf } from "../market/move-kinds.js";
import { remembered } from "../math/remembered.js";
import { Chain, type ChainMember } from "./chain.js";
import type { ExchangeRate } from "./conversion.js";
import type { DerivedFactor, Product } from "./product.js";
import type { CurveDefinition } from "./rates/curve-definition.js";
import { productOf, type Terms } from "./terms.js";

/** In the simple moves of both. */
export interface ProxyDefinition {
  readonly symbol: string;
  readonly beta: number;
}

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
  /** Those of the foreign currencies that its product converts itself. */
  readonly exchangeRates?: readonly (readonly [currency: string, rate: ExchangeRate])[];
  /** Undefined for an outright. */
  readonly terms: Terms | undefined;
  /** Whose history stands in while it has too little of its own, the best first. */
  readonly proxies?: readonly ProxyDefinition[];
}

/** How a risk factor comes by its level and its history. */
export interface FactorDefinition
  extends Pick<
    Sourcing,
    "moveKind" | "actions" | "derivation" | "historiesAt" | "mayTurnNegative" | "neverSplits" | "tolerance" | "names"
  > {
  readonly session: Session | undefined;
  /** Of a derived factor: the terms that it is worked out by. */
  readonly basis?: unknown;
}

/** A volatility is quoted widely, and a tenth of itself is an ordinary move. */
const OF_VOLATILITY = { neverSplits: true, tolerance: { maxSpread: 0.25, offMarketMove: 0.1, narrowSpread: 0 } };

interface Described {
  readonly instruments: readonly InstrumentDefinition[];
  readonly curves?: readonly CurveDefinition[];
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
  private readonly chains = new Map<string, Chain>();
  private readonly roots = new Map<string, Chain>();
  private readonly derived = new Map<string, FactorDefinition>();
  /** The products whose own quotes are the input of a derived factor. */
  private readonly inputs = new Map<string, FactorDefinition>();
  private readonly volatilities = new Set<string>();
  private readonly neighbours = new Map<string, readonly ProxyDefinition[]>();
  readonly curves: readonly CurveDefinition[];

  constructor({ instruments, curves = [] }: Described) {
    this.curves = curves;
    this.bySymbol = new Map(instruments.map((instrument) => [instrument.symbol, instrument]));
    const members = new Map<string, ChainMember[]>();
    for (const { symbol, terms } of instruments) {
      if (!terms) continue;
      const product = this.productOf(symbol);
      const { chain, derived = [] } = product;
      if (chain) remembered(members, chain.root, () => []).push({ symbol, expiry: chain.expiry });
      for (const factor of derived) this.addDerived(factor, this.definitionOf(symbol));
      this.noteFactorsOf(product);
    }
    for (const [root, contracts] of members) this.addChain(new Chain(root, contracts));
  }

  definitionOf(symbol: string): InstrumentDefinition {
    return this.bySymbol.get(symbol) ?? { symbol, ...PLAIN };
  }

  productOf(symbol: string): Product {
    return productOf(symbol, this.bySymbol.get(symbol)?.terms, this);
  }

  moveKindOf(symbol: string): MoveKind {
    return this.derived.get(symbol)?.moveKind ?? moveKindOf(this.definitionOf(symbol));
  }

  chainOf(symbol: string): Chain | undefined {
    return this.chains.get(symbol);
  }

  chainWithRoot(root: string): Chain | undefined {
    return this.roots.get(root);
  }

  /** Of a symbol that is a risk factor. */
  factorOf(symbol: string): FactorDefinition {
    const described = this.derived.get(symbol) ?? this.inputs.get(symbol);
    if (described) return described;
    const instrument = this.definitionOf(symbol);
    const { session, actions } = instrument;
    const historiesAt = this.chains.get(symbol)?.historiesOf(symbol) ?? ownOrProxies(symbol, this.standInsOf(symbol));
    return {
      session,
      moveKind: moveKindOf(instrument),
      actions,
      historiesAt,
      mayTurnNegative: this.chains.has(symbol),
      ...(this.volatilities.has(symbol) && OF_VOLATILITY),
    };
  }

  /** What it is priced from: its product's factors, and then its exchange rate if it has one. */
  pricingFactorsOf(symbol: string): readonly string[] {
    const { factors } = this.productOf(symbol);
    const { exchangeRate } = this.definitionOf(symbol);
    return exchangeRate ? [...factors, exchangeRate.symbol] : factors;
  }

  /** Every risk factor whose history a model may use for it. A future has all ranks, so that a roll waits for no fit. */
  factorsOf(symbol: string): readonly string[] {
    return this.pricingFactorsOf(symbol).flatMap(
      (factor) => this.chains.get(factor)?.ranks ?? [factor, ...this.proxiesOf(factor)],
    );
  }

  /** The symbols that a feed must quote for it. */
  quotesOf(symbol: string): readonly string[] {
    return this.pricingFactorsOf(symbol).flatMap((factor) => [
      ...(this.inputsOf(factor) ?? [factor]),
      ...this.proxiesOf(factor),
    ]);
  }

  /** Undefined unless it is a derived factor. */
  inputsOf(factor: string): readonly string[] | undefined {
    return this.derived.get(factor)?.derivation?.inputs;
  }

  private proxiesOf(factor: string): string[] {
    return this.standInsOf(factor).map(({ symbol }) => symbol);
  }

  private standInsOf(factor: string): ProxyDefinition[] {
    return [...(this.bySymbol.get(factor)?.proxies ?? []), ...(this.neighbours.get(factor) ?? [])];
  }

  /** The proxies of its instrument are its own. */
  private addDerived(factor: DerivedFactor, { symbol: owner, proxies = [] }: InstrumentDefinition): void {
    const { symbol, hoursOf, basis, ownQuotes, names } = factor;
    const common = { session: this.definitionOf(hoursOf).session, moveKind: LOG, actions: [], neverSplits: true };
    this.derived.set(symbol, {
      ...common,
      derivation: factor,
      basis,
      names,
      historiesAt: ownOrProxies(symbol, proxies),
    });
    this.neighbours.set(symbol, proxies);
    if (ownQuotes) this.inputs.set(owner, { ...common, tolerance: ownQuotes });
  }

  private noteFactorsOf({ factors, roles, neighboursOf }: Product): void {
    for (const [index, factor] of factors.entries()) {
      if (neighboursOf && !this.neighbours.get(factor)?.length) {
        const hoursOf = (symbol: string): string => JSON.stringify(this.definitionOf(symbol).session);
        const alike = neighboursOf(factor).filter((symbol) => hoursOf(symbol) === hoursOf(factor));
        this.neighbours.set(
          factor,
          alike.map((symbol) => ({ symbol, beta: 1 })),
        );
      }
      if (roles?.[index].kind !== "volatility") continue;
      for (const symbol of [factor, ...this.proxiesOf(factor)]) this.volatilities.add(symbol);
    }
  }

  private addChain(chain: Chain): void {
    this.roots.set(chain.root, chain);
    for (const symbol of chain.symbols) this.chains.set(symbol, chain);
    const { session, moveKind } = this.factorOf(chain.symbols[0]);
    for (const [rank, symbol] of chain.ranks.entries())
      this.derived.set(symbol, {
        session,
        moveKind,
        actions: [],
        neverSplits: true,
        derivation: chain.derivationOf(rank),
      });
  }
}

function ownOrProxies(symbol: string, proxies: readonly ProxyDefinition[]): Sourcing["historiesAt"] {
  if (proxies.length === 0) return undefined;
  const histories = [{ symbol, beta: 1, isProxy: false }, ...proxies.map((proxy) => ({ ...proxy, isProxy: true }))];
  return () => histories;
}
