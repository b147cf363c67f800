import { InputError } from "../../src/errors.js";
import type { Site } from "./site.js";
import { reviewSettings, warnOfLosses } from "./topic-review.js";
import { faultsIn, planTopics, reviewTopics, type TopicFinding } from "./topics.js";

export interface Preparation {
  readonly sources: readonly string[];
  readonly retentionMs: number;
  readonly mayChange: boolean;
  /** The last chance to refuse the config. A shorter retention cannot be undone. */
  beforeMending(): Promise<void>;
}

/** Makes the topics as the config says if `mayChange`. @throws InputError with all that is still wrong with them. */
export async function prepareTopics(
  site: Site,
  { sources, retentionMs, mayChange, beforeMending }: Preparation,
): Promise<TopicFinding[]> {
  const plans = await planTopics(site, sources, retentionMs);
  const topics = await reviewTopics(site, plans, mayChange);
  refuse(faultsIn(topics));
  if (mayChange) await beforeMending();
  const settings = await reviewSettings(site, plans, mayChange);
  await warnOfLosses(site, sources);
  const faults = settings.flatMap(({ topic, faults }) => faults.map((fault) => `${topic} ${fault}`));
  if (faults.length > 0)
    for (const { topic, changes } of settings) for (const change of changes) site.log.info(`${topic}: ${change}`);
  refuse(faults);
  return topics.map((finding, i) => {
    const { changes } = settings[i];
    return changes.length === 0 || finding.state === "created" ? finding : { ...finding, state: "mended", changes };
  });
}

function refuse(faults: readonly string[]): void {
  if (faults.length > 0) throw new InputError(faults.join("\n"));
}
