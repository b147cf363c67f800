import { isViolation, type Observation } from "./observation.js";

/** An outcome, with the log wealth of each e-process after it. */
export interface HistoryEntry extends Observation {
  readonly logWealth: number;
  readonly esLogWealth?: number;
}

export interface HistoryState {
  readonly capacity: number;
  /** One row an entry. It doubles until it holds `capacity` of them, and then wraps round. */
  cells: Float64Array;
  added: number;
  violations: number;
}

const WIDTH = 13;
const ABSENT = -Number.MAX_VALUE;

const present = (cell: number): number | undefined => (cell === ABSENT ? undefined : cell);

/** The latest outcomes of a series, in a ring. */
export class History {
  readonly state: HistoryState;

  constructor(capacity: number, saved?: HistoryState) {
    this.state =
      saved?.capacity === capacity ? saved : { capacity, cells: new Float64Array(0), added: 0, violations: 0 };
    if (!saved || saved === this.state) return;
    for (const entry of new History(saved.capacity, saved).entries())
      this.add(entry, entry.logWealth, entry.esLogWealth);
  }

  get length(): number {
    return Math.min(this.state.added, this.state.capacity);
  }

  add(observation: Observation, logWealth: number, esLogWealth: number | undefined): void {
    const { state } = this;
    const at = (state.added % state.capacity) * WIDTH;
    if (at === state.cells.length) {
      const grown = new Float64Array(Math.min(state.capacity * WIDTH, 2 * at + WIDTH));
      grown.set(state.cells);
      state.cells = grown;
    }
    const { cells } = state;
    if (state.added++ >= state.capacity && isViolation({ pnl: cells[at + 1], var: cells[at + 2] })) state.violations--;
    if (isViolation(observation)) state.violations++;
    cells[at] = observation.timeMs;
    cells[at + 1] = observation.pnl;
    cells[at + 2] = observation.var;
    cells[at + 3] = observation.es ?? ABSENT;
    cells[at + 4] = observation.varLow ?? ABSENT;
    cells[at + 5] = observation.varHigh ?? ABSENT;
    cells[at + 6] = observation.pit ?? ABSENT;
    cells[at + 7] = observation.volatility ?? ABSENT;
    cells[at + 8] = observation.shortVar ?? ABSENT;
    cells[at + 9] = observation.shortEs ?? ABSENT;
    cells[at + 10] = observation.slot ?? ABSENT;
    cells[at + 11] = logWealth;
    cells[at + 12] = esLogWealth ?? ABSENT;
  }

  /** Oldest first. */
  entries(): HistoryEntry[] {
    const { cells, added, capacity } = this.state;
    const { length } = this;
    return Array.from({ length }, (_, i) => {
      const at = ((added - length + i) % capacity) * WIDTH;
      return {
        timeMs: cells[at],
        pnl: cells[at + 1],
        var: cells[at + 2],
        es: present(cells[at + 3]),
        varLow: present(cells[at + 4]),
        varHigh: present(cells[at + 5]),
        pit: present(cells[at + 6]),
        volatility: present(cells[at + 7]),
        shortVar: present(cells[at + 8]),
        shortEs: present(cells[at + 9]),
        slot: present(cells[at + 10]),
        logWealth: cells[at + 11],
        esLogWealth: present(cells[at + 12]),
      };
    });
  }
}
