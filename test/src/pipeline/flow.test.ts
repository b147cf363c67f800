import { setImmediate as nextTurn } from "node:timers/promises";
import fc from "fast-check";
import { lastValueFrom, merge, range, take, toArray } from "rxjs";
import { expect, test } from "vitest";
import { Refusal } from "../../../src/errors.js";
import { acknowledged, pulled } from "../../../src/pipeline/acknowledged.js";
import { drain, expandEach, mapEach, oneAtATime, released, unacknowledged } from "../../../src/pipeline/flow.js";
import { Requests } from "../../../src/pipeline/input/requests.js";

const all = (values$) => lastValueFrom(values$.pipe(released(), toArray()));

test("whatever waits where, one value is under way at a time, and its sender hears only when all of it is done", () => {
  const value = fc.record({ parts: fc.array(fc.boolean(), { maxLength: 4 }) });
  return fc.assert(
    fc.asyncProperty(fc.array(fc.array(value, { maxLength: 6 }), { maxLength: 4 }), async (senders) => {
      const log = [];
      const sources = senders.map((values, sender) =>
        acknowledged(async (emit) => {
          for (const [i, { parts }] of values.entries()) {
            await emit({ name: `${sender}.${i}`, parts });
            expect(log).toContain(`end ${sender}.${i}`);
          }
        }),
      );
      const results = await all(
        merge(...sources).pipe(
          oneAtATime(),
          expandEach(function* ({ name, parts }) {
            log.push(`begin ${name}`);
            for (const isSlow of parts) yield { name, isSlow };
            log.push(`end ${name}`);
          }),
          mapEach(({ name, isSlow }) => (isSlow ? nextTurn(name) : name)),
          mapEach((name) => log.push(`part ${name}`)),
        ),
      );
      const order = log.filter((line) => line.startsWith("begin")).map((line) => line.slice(6));
      const partsOf = (name) => senders[name.split(".")[0]][name.split(".")[1]].parts;
      expect(order).toHaveLength(senders.flat().length);
      expect(results).toHaveLength(senders.flat().flatMap(({ parts }) => parts).length);
      expect(log).toEqual(
        order.flatMap((name) => [`begin ${name}`, ...partsOf(name).map(() => `part ${name}`), `end ${name}`]),
      );
    }),
  );
});

test("a long run of values that need no wait takes no more stack than one, also after a wait", async () => {
  const stages = (values$) =>
    values$.pipe(
      oneAtATime(),
      expandEach((i) => [i, i]),
      expandEach((i) => [i]),
      mapEach((i) => (i === 0 ? nextTurn(i) : i)),
    );
  const count = 20_000;
  for (const values$ of [pulled(Array(count).keys()), range(count).pipe(unacknowledged())])
    expect(await all(stages(values$))).toHaveLength(2 * count);
});

test("stages that need no wait give their values at once, and stop an endless source", () => {
  const seen = [];
  range(0, Number.POSITIVE_INFINITY)
    .pipe(
      unacknowledged(),
      oneAtATime(),
      expandEach((i) => [i, -i - 1]),
      released(),
      take(3),
    )
    .subscribe((value) => seen.push(value));
  expect(seen).toEqual([0, -1, 1]);
});

test("a request's refusal and a query's error reach their callers, and any other error ends the pipeline", async () => {
  const requests = new Requests();
  const fail = (error) => () => {
    throw error;
  };
  await expect(requests.query(() => 1)).rejects.toThrow("not running yet");
  const open$ = acknowledged((_, stopping) => new Promise((resolve) => stopping.addEventListener("abort", resolve)));
  const running = drain(
    requests.alongside(open$).pipe(
      oneAtATime(),
      expandEach(({ inputs }) => inputs()),
    ),
  );
  await expect(requests.send(fail(new Refusal("conflict", "no")))).rejects.toThrow("no");
  await expect(requests.query(fail(new Error("a bad query")))).rejects.toThrow("a bad query");
  expect(await requests.query(() => 7)).toBe(7);
  const halfDone = requests.send(fail(new Error("half done")));
  await expect(running).rejects.toThrow("half done");
  requests.close();
  await expect(halfDone).rejects.toThrow("has stopped");
});
