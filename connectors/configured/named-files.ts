import type { Fault, Path } from "../../src/config/faults.js";
import type { Config } from "../../src/config/schema.js";
import { describePlace, InputError } from "../../src/errors.js";
import type { Log } from "../../src/pipeline/ports.js";
import { createListener } from "../http/listener.js";
import { clientFactory } from "../kafka/client.js";
import type { LoadedConfig } from "./config-file.js";
import { badFills, filedFills } from "./filed-fills.js";
import { historyOf } from "./files.js";
import { sourcesOf, withTlsPaths } from "./sources.js";

const MOST_BAD_FILLS = 20;

/** Opens each file that a run would read, and connects to nothing. */
export async function faultsInNamedFiles(loaded: LoadedConfig, log: Log): Promise<Fault[]> {
  const { history = [], sources, fills, sinks, deadLetter, server } = loaded.config;
  const faults: Fault[] = [];
  const attempt = async (path: Path, open: () => unknown): Promise<void> => {
    try {
      await open();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push({ path, message: error.message });
    }
  };
  const only = (part: Partial<Config>): LoadedConfig => ({
    ...loaded,
    config: { ...loaded.config, sources: [], fills: [], ...part },
  });
  for (const [i, file] of history.entries())
    await attempt(["history", i], () => historyOf(only({ history: [file] }), (note) => log.warn(note))?.());
  for (const [i, source] of sources.entries())
    await attempt(["sources", i], () => sourcesOf(only({ sources: [source] }), log));
  for (const [i, source] of fills.entries())
    await attempt(["fills", i], async () => {
      if (source.type !== "file") return void (await sourcesOf(only({ fills: [source] }), log));
      const file = loaded.resolve(source.path);
      const read = await filedFills(file, loaded, loaded.config.fileFormat, source);
      for (const note of read.notes) log.warn(note);
      const bad = badFills(read, loaded.definition, source.portfolios);
      for (const { line, cause } of bad.slice(0, MOST_BAD_FILLS))
        faults.push({ path: ["fills", i], message: `${describePlace({ file, line })}: ${cause}` });
      if (bad.length > MOST_BAD_FILLS) throw new InputError(`${bad.length} rows would be refused in all`, { file });
    });
  for (const [i, sink] of sinks.entries())
    if (sink.type === "kafka") await attempt(["sinks", i], () => clientFactory(withTlsPaths(sink, loaded), log));
  if (deadLetter?.type === "kafka")
    await attempt(["deadLetter"], () => clientFactory(withTlsPaths(deadLetter, loaded), log));
  await attempt(["server", "tls"], () => createListener(server, loaded.resolve, () => undefined));
  return faults;
}
