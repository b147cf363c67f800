import type { Catalogue } from "../instruments/catalogue.js";
import { Contract } from "../instruments/contract.js";
import { SAME_SHARE, type ShareTerms } from "../market/corporate-actions.js";
import type { Day } from "../market/hours/calendar.js";
import type { Market } from "../market/market.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { remembered } from "../math/remembered.js";
import { combine, type Holdings } from "./holdings.js";

export const MAX_HELD_SYMBOLS = 5000;

/** Symbols with their quantities, as plain data. */
export type Positions = readonly (readonly [symbol: string, quantity: number])[];

export type ContractState = Pick<Contract, "dayGain" | "statedAtSplits"> &
  Partial<Pick<Contract, "settlement" | "fixing">>;
export type ContractsState = ReadonlyMap<string, ContractState>;

/** A trade's own time, or for one that has none, the bar that takes it. */
export type TradeTime = number | "last bar" | "next bar";

/** Every contract that has been held, marked to the market's latest bar. */
export class Contracts {
  private readonly bySymbol = new Map<string, Contract>();
  private readonly changing: Contract[] = [];
  private readonly unmarked = new Set<Contract>();
  /** Whether the official model has been fitted to a risk factor. It is built after the contracts. */
  isModelled: (riskFactor: RiskFactor) => boolean = () => false;

  constructor(
    private readonly market: Market,
    private readonly instruments: Catalogue,
    private readonly staleAfterMs: number,
    state: ContractsState = new Map(),
  ) {
    for (const [symbol, saved] of state) Object.assign(this.get(symbol), saved).mark(this.timeMs);
  }

  /** Those that have expired take no room, or a desk that trades listed options would run out of it. */
  haveRoomFor(symbols: readonly string[]): boolean {
    const room = MAX_HELD_SYMBOLS - symbols.filter((symbol) => !this.has(symbol)).length;
    return (
      this.bySymbol.size <= room || [...this.bySymbol.values()].filter(({ isExpired }) => !isExpired).length <= room
    );
  }

  has(symbol: string): boolean {
    return this.bySymbol.has(symbol);
  }

  /** From now on the market follows the contract's prices. */
  get(symbol: string): Contract {
    return remembered(this.bySymbol, symbol, () => {
      for (const factor of this.instruments.factorsOf(symbol)) this.market.follow(factor);
      const contract = this.create(symbol, (factor) => this.market.follow(factor));
      if (contract.hasChangingLinks) this.changing.push(contract);
      return contract;
    });
  }

  /** Changes no state. A symbol that has never had a price takes `quotedPrice`. */
  peek(symbol: string, quotedPrice?: number): Contract {
    const contract = this.bySymbol.get(symbol) ?? this.create(symbol, (factor) => this.market.peek(factor));
    const { ownPrice } = contract;
    if (!ownPrice || ownPrice.spot !== undefined || quotedPrice === undefined) return contract;
    return this.create(symbol, (factor) =>
      factor === symbol ? ownPrice.pricedAt(quotedPrice) : this.market.peek(factor),
    );
  }

  /** Gives a symbol that has never had a price the one that it was traded at. */
  priceIfUnknown(symbol: string, quotedPrice: number): void {
    const { ownPrice } = this.get(symbol);
    if (!ownPrice || ownPrice.spot !== undefined) return;
    ownPrice.state.price = ownPrice.moveKind.fromQuote(quotedPrice);
    ownPrice.state.isFromFill = true;
    for (const contract of this.bySymbol.values()) if (contract.quotes.includes(ownPrice)) contract.mark(this.timeMs);
  }

  /** @param isWarmUp Nothing reads this bar's marks, so the costly ones are put off until `catchUp`. */
  advance(isNewDay: boolean, isWarmUp: boolean): void {
    const { timeMs, unmarked } = this;
    for (const contract of this.bySymbol.values()) {
      if (isNewDay) contract.dayGain = 0;
      const isSettled = !contract.isExpired && timeMs >= contract.expiryMs;
      if (isWarmUp && contract.canMissMarks && !isSettled) unmarked.add(contract);
      else contract.advance(timeMs);
    }
  }

  /** To be followed by `relink`. Says whether any mark had been put off. */
  catchUp(): boolean {
    if (this.unmarked.size === 0) return false;
    for (const contract of this.unmarked) contract.mark(this.timeMs);
    this.unmarked.clear();
    return true;
  }

  /** Says whether any contract has changed, in which case nothing that was worked out from its factors holds. */
  relink(): boolean {
    const { timeMs, unmarked } = this;
    return this.changing.filter((contract) => !unmarked.has(contract) && contract.relink(timeMs)).length > 0;
  }

  /** Takes all quantities and terms as stated now, so that past splits and gains do not count. */
  startAfresh(): void {
    for (const contract of this.bySymbol.values()) {
      contract.dayGain = 0;
      contract.fixing &&= { ...contract.fixing, given: undefined };
      contract.stateInTodaysShares();
      contract.mark(this.timeMs);
    }
  }

  /** Takes all quantities and terms as stated in the shares of a later day, after the splits that are still to come. */
  stateInSharesOf(day: Day): void {
    for (const contract of this.bySymbol.values()) {
      if (!contract.hasActions) continue;
      contract.stateInSharesOf(day);
      contract.mark(this.timeMs);
    }
  }

  /** Quantities in today's units, after any splits. */
  hold(positions: Positions): Holdings {
    return combine(
      positions.map(([symbol, units]) => {
        const contract = this.get(symbol);
        return { contract, quantity: units / contract.splitFactor };
      }),
    );
  }

  /** A trade is in the shares of its own day, which a split or dividend may lie before or after. */
  termsAt({ ownPrice }: Contract, time: TradeTime): ShareTerms {
    const { grid, state } = this.market;
    if (!ownPrice?.hasActions || !state.span || time === "last bar") return SAME_SHARE;
    const day =
      time === "next bar" ? ownPrice.dateOf(grid, grid.spanFrom(state.span.endMs)) : ownPrice.calendar.dateAt(time);
    return day === undefined ? SAME_SHARE : ownPrice.termsOn(day);
  }

  /** The inverse of `savedHoldings`. */
  restore({ symbols, quantities }: SavedHoldings): Holdings {
    return symbols.map((symbol, i) => ({ contract: this.get(symbol), quantity: quantities[i] }));
  }

  save(): ContractsState {
    return new Map(
      [...this.bySymbol].map(([symbol, { dayGain, statedAtSplits, settlement, fixing }]) => [
        symbol,
        { dayGain, statedAtSplits, settlement, fixing },
      ]),
    );
  }

  private get timeMs(): number {
    return this.market.state.span?.endMs ?? Number.NEGATIVE_INFINITY;
  }

  private create(symbol: string, riskFactorOf: Market["follow"]): Contract {
    const { instruments, staleAfterMs, timeMs } = this;
    const isModelled = (riskFactor: RiskFactor): boolean => this.isModelled(riskFactor);
    const surroundings = { riskFactorOf, calendar: this.market.grid.main, staleAfterMs, isModelled };
    return new Contract(instruments.definitionOf(symbol), instruments.productOf(symbol), surroundings, timeMs);
  }
}

/** Two columns, which are far quicker to copy than a pair for each position. */
export interface SavedHoldings {
  readonly symbols: readonly string[];
  readonly quantities: readonly number[];
}

const savedByHoldings = new WeakMap<Holdings, SavedHoldings>();

/** The same object for the same holdings, so that a book and its open forecasts are stored once between them. */
export function savedHoldings(holdings: Holdings): SavedHoldings {
  return remembered(savedByHoldings, holdings, () => ({
    symbols: holdings.map(({ contract }) => contract.symbol),
    quantities: holdings.map(({ quantity }) => quantity),
  }));
}
