import { type Level, type LimitDefinition, levelOf, type Reading } from "./limit.js";

export interface Stance {
  readonly level: Level;
  /** Undefined while the level is `ok`. */
  readonly incident: string | undefined;
}

export interface Transition {
  readonly incident: string;
  readonly from: Level;
  readonly to: Level;
  readonly provisional: boolean;
  /** It ends an incident that a fill opened, only because a bar has opened another. */
  readonly isSuperseded?: boolean;
}

export interface EpisodeState {
  /** By closed bars alone, so that it never depends on when a fill arrived. */
  settled: Stance;
  /** What the last alert said, which a fill in mid-bar may have changed. */
  announced: Stance;
}

const CLEAR: Stance = { level: "ok", incident: undefined };

/** Follows one limit's level. Where the bar confirms what a fill announced, both belong to one incident. */
export class Episode {
  constructor(
    private readonly limit: LimitDefinition,
    readonly state: EpisodeState = { settled: CLEAR, announced: CLEAR },
  ) {}

  /** @param newIncident The id to use if this opens one. */
  settle(reading: Reading, max: number, newIncident: string): Transition[] {
    const { state } = this;
    const { settled, announced } = state;
    const level = levelOf(reading, this.limit, max, settled.level);
    if (level === settled.level) return [];
    const incident = settled.incident ?? newIncident;
    const superseded =
      announced.incident === undefined || announced.incident === incident
        ? []
        : this.announce("ok", announced.incident).map((transition) => ({ ...transition, isSuperseded: true }));
    state.settled = level === "ok" ? CLEAR : { level, incident };
    state.announced = state.settled;
    return [...superseded, { incident, from: settled.level, to: level, provisional: false }];
  }

  /** @param reading With the fills that no bar has taken, or undefined if there are none. */
  revise(reading: Reading | undefined, max: number, newIncident: string): Transition[] {
    const { settled, announced } = this.state;
    const level = reading ? levelOf(reading, this.limit, max, announced.level) : settled.level;
    return level === announced.level ? [] : this.announce(level, announced.incident ?? settled.incident ?? newIncident);
  }

  private announce(level: Level, incident: string): Transition[] {
    const from = this.state.announced.level;
    this.state.announced = level === "ok" ? CLEAR : { level, incident };
    return [{ incident, from, to: level, provisional: true }];
  }
}
