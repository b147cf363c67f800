import type { Calendar } from "../../market/hours/calendar.js";
import { remembered } from "../../math/remembered.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import type { Band, BandModel } from "../../risk/bands/band.js";
import type { LossModel, Measures } from "../../risk/losses/loss-model.js";
import type { ProfitLaw } from "../../risk/losses/profit-law.js";
import { CombinedBook } from "./combined-book.js";
import { Dependence, type Link, pairsOf, symbolsIn } from "./dependence.js";
import { type Legs, losesCurvature } from "./legs.js";

export interface CombinedSetting {
  readonly splitter: Legs;
  /** Of each market that is open during the horizon. */
  readonly markets: ReadonlyMap<Calendar, { readonly losses: LossModel; readonly bands: BandModel }>;
  readonly linkOf: (first: Calendar, second: Calendar) => Link;
  readonly rowsNeeded: number;
  readonly levels: number;
  readonly untilMs: number;
}

interface Combined {
  readonly book: CombinedBook;
  doubt(): string | undefined;
}

/** The loss of any book over several markets, each of which has a loss model of its own. */
export class CombinedLosses implements LossModel {
  private readonly known = new WeakMap<Holdings, Combined>();

  constructor(private readonly setting: CombinedSetting) {}

  tails(holdings: Holdings): Tail[] {
    return this.of(holdings).book.tails();
  }

  volatility(holdings: Holdings): number {
    return this.of(holdings).book.volatility();
  }

  marginals(holdings: Holdings, level: number): Measures[] {
    return this.of(holdings).book.marginals(level);
  }

  law(holdings: Holdings, spare?: Float64Array): ProfitLaw | undefined {
    return this.of(holdings).book.law(spare);
  }

  doubt(holdings: Holdings): string | undefined {
    return this.of(holdings).doubt();
  }

  bands(holdings: Holdings, tails: readonly Tail[]): Band[] | undefined {
    return this.of(holdings).book.bands(tails);
  }

  private of(holdings: Holdings): Combined {
    return remembered(this.known, holdings, () => this.combine(holdings));
  }

  private combine(holdings: Holdings): Combined {
    const { setting } = this;
    const all = [...setting.splitter.of(holdings)].filter(([, parts]) => parts.some(({ quantity }) => quantity !== 0));
    const shut = all.flatMap(([calendar, parts]) => (setting.markets.has(calendar) ? [] : parts));
    const legs = all.flatMap(([calendar, parts]) => {
      const market = setting.markets.get(calendar);
      return market ? [{ calendar, parts, losses: market.losses, bands: market.bands }] : [];
    });
    const linkOf = (m: number, n: number): Link => setting.linkOf(legs[m].calendar, legs[n].calendar);
    const rows = pairsOf(legs.length).map(([m, n]) =>
      linkOf(m, n).moves.observations(symbolsIn([...legs[m].parts, ...legs[n].parts])),
    );
    const missing = setting.rowsNeeded - Math.min(...rows);
    const parts = legs.map((leg) => leg.parts);
    const dependence = legs.length > 1 && missing <= 0 ? new Dependence(parts, linkOf) : undefined;
    const doubt = (): string | undefined => {
      if (missing > 0) return `its markets need ${missing} more returns in common, and until then hedge nothing`;
      const flattened = holdings.find(({ contract }) => losesCurvature(contract));
      if (flattened) return `${flattened.contract.symbol} is priced in several markets, so only its deltas count`;
      return legs.map((leg) => leg.losses.doubt?.(leg.parts)).find(Boolean);
    };
    return { book: new CombinedBook(holdings, legs, shut, dependence, setting), doubt };
  }
}
