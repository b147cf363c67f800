import { defineConfig } from "vitest/config";
// The tests import the sources, and those import the compiled kernels.
import "./scripts/compile-kernels.mjs";

const MINUTE_MS = 60_000;

export default defineConfig({
  test: {
    // By default one core is left free, which on a small machine is half of them.
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/{cli,connectors,docs,formats,src,surface}/**/*.test.ts"],
          setupFiles: ["test/support/seed-properties.ts"],
          testTimeout: 3 * MINUTE_MS,
        },
      },
      {
        test: {
          name: "browser",
          include: ["test/browser/*.test.ts"],
          testTimeout: 3 * MINUTE_MS,
          hookTimeout: 3 * MINUTE_MS,
        },
      },
      {
        test: {
          name: "package",
          include: ["test/package/*.test.ts"],
          testTimeout: 5 * MINUTE_MS,
          hookTimeout: 5 * MINUTE_MS,
        },
      },
      { test: { name: "new-samples", include: ["test/formats/new.sample.ts"], testTimeout: 5 * MINUTE_MS } },
      { test: { name: "architecture", include: ["test/architecture/*.test.ts"] } },
      {
        test: {
          name: "reference",
          include: ["test/reference/**/*.test.ts"],
          // The studies run the built engine, which Node.js runs much faster by itself.
          server: { deps: { external: [/\/dist\/(src|connectors)\//, /\/scripts\/study\//] } },
          testTimeout: 10 * MINUTE_MS,
          hookTimeout: 10 * MINUTE_MS,
        },
      },
      {
        test: {
          name: "cluster",
          include: ["test/cluster/*.test.ts"],
          fileParallelism: false,
          testTimeout: 10 * MINUTE_MS,
          hookTimeout: 5 * MINUTE_MS,
        },
      },
      {
        test: {
          name: "integration",
          include: ["test/integration/**/*.test.ts"],
          globalSetup: ["test/integration/kafka/global-setup.ts"],
          testTimeout: 5 * MINUTE_MS,
          hookTimeout: 5 * MINUTE_MS,
        },
      },
    ],
  },
});
