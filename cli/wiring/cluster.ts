import { type AnyReading, ClusterMember } from "../../connectors/cluster/member.js";
import type { SetupReader } from "../../connectors/cluster/setup.js";
import { describeFault, type Site, siteOf } from "../../connectors/cluster/site.js";
import { reviewSettings } from "../../connectors/cluster/topic-review.js";
import { faultsIn, planTopics, reviewTopics } from "../../connectors/cluster/topics.js";
import type { LoadedConfig } from "../../connectors/configured/config-file.js";
import { deadLetterOf, sinksOf } from "../../connectors/configured/sinks.js";
import { withTlsPaths } from "../../connectors/configured/sources.js";
import { fillTopicCodec, tickTopicCodec } from "../../connectors/configured/topic-codecs.js";
import { LETTER } from "../../connectors/http/letters.js";
import { apiRespondent, serveFirm } from "../../connectors/http/server.js";
import { addClusterMetrics } from "../../connectors/prometheus/cluster-metrics.js";
import { metricsOf } from "../../connectors/prometheus/metrics.js";
import type { Setup } from "../../src/cluster/records.js";
import { fillReporter, tickReporter } from "../../src/cluster/reporters.js";
import type { ClusterRole } from "../../src/config/cluster.js";
import { same } from "../../src/definition/same.js";
import { InputError, messageOf } from "../../src/errors.js";
import { type BuilderState, startingAfter } from "../../src/market/bars/bar-builder.js";
import type { PartitionsState } from "../../src/market/bars/partitions.js";
import type { Instance } from "../../src/pipeline/access.js";
import { Backoff } from "../../src/pipeline/backoff.js";
import { refitPool } from "../../src/pipeline/fits/refit-pool.js";
import type { Log } from "../../src/pipeline/ports.js";
import { FILLS_STATE, TICKS_STATE } from "../../src/storage/cluster.js";

export interface ClusterPlan {
  readonly site: Site;
  readonly setup: Setup;
  readonly readings: ReadonlyMap<string, AnyReading>;
  /** The topics that are not to be read from their beginning. */
  readonly fromNowOn: readonly string[];
}

const LONGEST_RETRY_MS = 5000;

/** @throws InputError unless the config is that of a cluster. */
export function clusterOf(loaded: LoadedConfig, log: Log): ClusterPlan {
  const { config, definition, rules } = loaded;
  const ticks = config.sources.filter((source) => source.type === "kafka");
  const fills = config.fills.filter((source) => source.type === "kafka");
  if (!config.cluster || ticks.length === 0)
    throw new InputError("The config needs a cluster section and a Kafka source of ticks");
  const readings = new Map<string, AnyReading>();
  for (const source of ticks) {
    readings.set(source.topic, {
      codec: tickTopicCodec(source, loaded, log),
      stored: TICKS_STATE,
      reporter: ({ setup, startMs }, place, state: BuilderState = startingAfter(startMs)) =>
        tickReporter(setup, place, state),
    });
  }
  for (const source of fills) {
    readings.set(source.topic, {
      codec: fillTopicCodec(source, loaded, log),
      stored: FILLS_STATE,
      reporter: ({ setup }, place, state?: PartitionsState) => fillReporter(setup, place, state),
    });
  }
  return {
    site: siteOf(config.cluster, withTlsPaths(ticks[0], loaded), log),
    setup: {
      definition,
      rules,
      sources: { ticks: ticks.map(({ topic }) => topic), fills: fills.map(({ topic }) => topic) },
    },
    readings,
    fromNowOn: [...ticks, ...fills].filter(({ fromBeginning }) => !fromBeginning).map(({ topic }) => topic),
  };
}

/** One instance of a cluster, until the signal stops it. */
export async function joinCluster(
  loaded: LoadedConfig,
  role: ClusterRole,
  log: Log,
  signal: AbortSignal,
  onListening: (instance: Instance) => void,
): Promise<void> {
  const plan = clusterOf(loaded, log);
  const { site, readings } = plan;
  const pool = refitPool(log);
  const member = new ClusterMember({
    letters: LETTER,
    site,
    role,
    readings,
    fit: pool.fit,
    deadLetter: await deadLetterOf(loaded, log),
    respond: apiRespondent(log),
    sinks: () => sinksOf(loaded, log),
  });
  const metrics = metricsOf(member, loaded.config.server.positionMetrics);
  addClusterMetrics(metrics, member, site.shards);
  const server = await serveFirm(
    loaded.config.server,
    { instance: member, firm: member, metrics },
    log,
    loaded.resolve,
  );
  onListening(member);
  try {
    await awaitSetup(plan, member.setups, loaded.config.retention, signal);
    await member.run(signal);
  } finally {
    await Promise.all([server.close(), pool.close(), member.close()]);
  }
}

/** Waits for Kafka, but not for a cluster that nobody has set up. */
async function awaitSetup(
  { site, setup, readings }: ClusterPlan,
  setups: SetupReader,
  retentionMs: number,
  signal: AbortSignal,
): Promise<void> {
  const backoff = new Backoff(undefined, LONGEST_RETRY_MS);
  while (!signal.aborted) {
    try {
      const plans = await planTopics(site, [...readings.keys()], retentionMs);
      const faults = faultsIn(await reviewTopics(site, plans, false));
      const unmet = faults.length > 0 ? [] : await reviewSettings(site, plans, false);
      for (const finding of unmet) {
        const lines = finding.faults.map((fault) => `${finding.topic} ${fault}`);
        // With the wrong policy its state cannot be trusted. For the rest, to refuse would leave the books unwatched.
        if (finding.hasWrongPolicy) faults.push(...lines);
        else for (const line of lines) site.log.error(line);
      }
      const published =
        faults.length > 0
          ? undefined
          : await setups.latest().catch((error: unknown) => Promise.reject(new Error(describeFault(site, error))));
      if (!published)
        throw new InputError(
          [`Cluster ${site.name} is not set up: run tailwatch cluster with this config`, ...faults].join("\n"),
        );
      if (!same(published.setup, setup))
        site.log.warn(
          "The cluster's books, limits or models differ from this config's, and stay in force until tailwatch cluster is run",
        );
      return;
    } catch (error) {
      if (error instanceof InputError) throw error;
      site.log.error(`Waiting for ${messageOf(error)}`);
      await backoff.wait(signal);
    }
  }
}
