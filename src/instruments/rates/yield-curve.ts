import type { Day } from "../../market/hours/calendar.js";
import { remembered } from "../../math/remembered.js";
import type { Levels } from "../pricer.js";
import type { FactorRole } from "../product.js";
import { BASIS_POINT, type CurveDefinition, pillarDate } from "./curve-definition.js";
import { DiscountCurve } from "./discount-curve.js";
import { Pillar } from "./pillar.js";

const MAX_REMEMBERED = 20_000;

/** The pillars that follow one, by their tenor's place. */
interface Dates {
  readonly pillar: Pillar | undefined;
  readonly longer: Dates[];
}

/** The curves that extend one, by their last tenor's place and its quote. */
interface Built {
  readonly curve: DiscountCurve | undefined;
  readonly dates: Dates;
  readonly longer: Map<number, Built>[];
}

const byDefinition = new WeakMap<CurveDefinition, YieldCurve>();

/** What all instruments on one curve share. It remembers the curves that it has built, which changes no result. */
export class YieldCurve {
  readonly symbols: readonly string[];
  readonly roles: readonly FactorRole[];
  private readonly roots = new Map<Day, Built>();
  private readonly pillarDates = new Map<Day, readonly Day[]>();
  private count = 0;

  private constructor(readonly definition: CurveDefinition) {
    const { name, tenors } = definition;
    this.symbols = tenors.map(({ symbol }) => symbol);
    this.roles = tenors.map(({ tenor }) => ({ kind: "rate", step: BASIS_POINT, pillar: { curve: name, tenor } }));
  }

  static of(definition: CurveDefinition): YieldCurve {
    return remembered(byDefinition, definition, () => new YieldCurve(definition));
  }

  /** One for each tenor. */
  datesFrom(day: Day): readonly Day[] {
    return remembered(this.pillarDates, day, () => this.definition.tenors.map((tenor) => pillarDate(day, tenor)));
  }

  /** @param levels Its quotes begin at `offset`. Those that are NaN are left out, but one must not be. */
  on(day: Day, levels: Levels, offset: number): DiscountCurve {
    if (this.count > MAX_REMEMBERED) this.forget();
    let built = this.roots.get(day) ?? this.addRoot(day);
    for (let place = 0; place < this.symbols.length; place++) {
      const percent = levels[offset + place];
      if (!Number.isNaN(percent)) built = built.longer[place]?.get(percent) ?? this.extend(built, day, place, percent);
    }
    if (!built.curve) throw new RangeError(`The curve ${this.definition.name} has no quote`);
    return built.curve;
  }

  private addRoot(day: Day): Built {
    const root = { curve: undefined, dates: { pillar: undefined, longer: [] }, longer: [] };
    this.roots.set(day, root);
    return root;
  }

  private extend(shorter: Built, day: Day, place: number, percent: number): Built {
    const { quotes, tenors } = this.definition;
    const pillar = shorter.dates.longer[place]?.pillar ?? new Pillar(quotes, day, tenors[place], shorter.dates.pillar);
    shorter.dates.longer[place] ??= { pillar, longer: [] };
    const curve = new DiscountCurve(day, pillar, percent, shorter.curve);
    const built = { curve, dates: shorter.dates.longer[place], longer: [] };
    shorter.longer[place] ??= new Map();
    shorter.longer[place].set(percent, built);
    this.count++;
    return built;
  }

  private forget(): void {
    this.roots.clear();
    this.pillarDates.clear();
    this.count = 0;
  }
}
