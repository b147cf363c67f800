import { defineConfig } from "vitest/config";
// The source imports the compiled kernels.
import "./scripts/compile-kernels.mjs";
import { builtCode } from "./test/support/built-code.js";

const MINUTE_MS = 60_000;
const SEEDED = { setupFiles: ["test/support/seed-properties.ts"] };
/** These replace or list the modules of the product, which only the source allows. */
const OF_SOURCE = [
  "test/formats/shape.test.ts",
  "test/src/instruments/new-kind.test.ts",
  "test/src/library/delivery.test.ts",
  "test/src/models/refusal.test.ts",
  "test/src/pipeline/feeds/*.test.ts",
];

/** The tests import the source, or with `--mode built` what the last build made of it. */
export default defineConfig(({ mode }) => {
  const suite = (name, include, minutes, more = {}) => ({
    plugins: mode === "built" && include !== OF_SOURCE ? [builtCode] : [],
    test: {
      name,
      include,
      testTimeout: minutes * MINUTE_MS,
      hookTimeout: minutes * MINUTE_MS,
      server: { deps: { external: [/\/dist\/(src|connectors|cli)\//, /\/scripts\/study\//] } },
      ...more,
    },
  });
  return {
    test: {
      // By default one core is left free, which on a small machine is half of them.
      maxWorkers: "100%",
      projects: [
        suite("unit", ["test/{cli,connectors,docs,formats,src,surface}/**/*.test.ts"], 3, {
          ...SEEDED,
          exclude: OF_SOURCE,
        }),
        suite("unit-of-source", OF_SOURCE, 3, SEEDED),
        suite("browser", ["test/browser/*.test.ts"], 3),
        suite("package", ["test/package/*.test.ts"], 5),
        suite("new-samples", ["test/formats/new.sample.ts"], 5),
        suite("architecture", ["test/architecture/*.test.ts"], 1),
        suite("reference", ["test/reference/**/*.test.ts"], 10),
        suite("cluster", ["test/cluster/*.test.ts"], 10, { fileParallelism: false }),
        suite("integration", ["test/integration/**/*.test.ts"], 5, {
          globalSetup: ["test/integration/kafka/global-setup.ts"],
        }),
      ],
    },
  };
});
