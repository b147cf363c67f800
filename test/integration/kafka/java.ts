import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const POM = join(ROOT, "scripts/kafka/pom.xml");

/** Runs a program to its end. A missing one is an error that says what to install. */
export async function runTool(program, args, requirement) {
  try {
    return await promisify(execFile)(program, args);
  } catch (error) {
    if (error.code === "ENOENT") throw new Error(`The Kafka tests need ${requirement}: ${program} is not on the PATH.`);
    throw new Error(`${program} failed (the Kafka tests need ${requirement}):\n${error.stdout}${error.stderr}`);
  }
}

/** The arguments of `java` that put Kafka on the class path. Maven is run once for each version of the pom. */
export async function kafkaJvmArguments() {
  const cache = join(ROOT, ".cache");
  const jars = join(cache, `kafka-${createHash("sha256").update(readFileSync(POM)).digest("hex").slice(0, 12)}`);
  if (!existsSync(jars)) {
    mkdirSync(cache, { recursive: true });
    // Renamed once complete, so that an interrupted download is never taken for the whole.
    const partial = mkdtempSync(`${jars}-partial-`);
    try {
      const goal = ["dependency:copy-dependencies", "-DincludeScope=runtime", `-DoutputDirectory=${partial}`];
      await runTool("mvn", ["--batch-mode", "--quiet", "--file", POM, ...goal], "Maven 3.6.3 or later");
      if (!existsSync(jars)) renameSync(partial, jars);
    } finally {
      rmSync(partial, { recursive: true, force: true });
    }
  }
  const quickStart = ["-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"];
  return [...quickStart, "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn", "-cp", join(jars, "*")];
}

export async function runJava(...args) {
  return runTool("java", [...(await kafkaJvmArguments()), ...args], "JDK 17 or later");
}
