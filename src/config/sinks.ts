import { z } from "zod";
import { duration, httpHeaders, listOf, name, positiveDuration, shortWait } from "../config-values.js";
import { fileSink, kafkaSink } from "./connectors.js";

export const DEFAULT_OUTBOX_BYTES = 512e6;

export const SECRET_PREFIX = "whsec_";
/** The least that Standard Webhooks allows. */
const MIN_KEY_BYTES = 24;
const RESENDS_BEFORE_EXPIRY = 3;

const httpUrl = z
  .url({ protocol: /^https?$/, error: "expected an http:// or https:// address" })
  .refine((url) => !url.includes("#"), "must not hold a #; write it as %23")
  .refine((url) => !/%(?![\da-f]{2})/i.test(url), "must not hold a bare %; write it as %25");

const secret = z.string().refine((given) => {
  const key = given.slice(SECRET_PREFIX.length);
  return given.startsWith(SECRET_PREFIX) && z.base64().safeParse(key).success && atob(key).length >= MIN_KEY_BYTES;
}, `expected ${SECRET_PREFIX} and at least ${MIN_KEY_BYTES} bytes in base64; make one with: echo ${SECRET_PREFIX}$(openssl rand -base64 32)`);

const overHttp = {
  /** Tells apart two sinks of one type in logs, metrics and the outbox. */
  name: name.optional(),
  timeout: shortWait.prefault("10s"),
  headers: httpHeaders.optional(),
};

const webhookSink = z.strictObject({
  type: z.literal("webhook"),
  url: httpUrl,
  /** Several while a secret is being changed. */
  secret: listOf(secret),
  events: z.enum(["alerts", "all"]).default("alerts"),
  ...overHttp,
});

const slackSink = z.strictObject({ type: z.literal("slack"), url: httpUrl, ...overHttp });

const alertmanagerSink = z
  .strictObject({
    type: z.literal("alertmanager"),
    /** Of every replica. */
    url: listOf(httpUrl),
    labels: z.record(z.string().regex(/^[a-zA-Z]\w*$/, "is not a valid label name"), name).default({}),
    resendEvery: shortWait.prefault("30s"),
    /** The least time for which an alert fires. It must exceed Alertmanager's `group_wait`. */
    holdFor: duration.prefault("1m"),
    /** How long Alertmanager keeps an alert that is not sent again. */
    expireAfter: positiveDuration.prefault("15m"),
    ...overHttp,
  })
  .refine(({ resendEvery, expireAfter }) => expireAfter >= RESENDS_BEFORE_EXPIRY * resendEvery, {
    path: ["expireAfter"],
    error: `must be at least ${RESENDS_BEFORE_EXPIRY} times resendEvery, or open incidents would seem to resolve`,
  });

export const sink = z.discriminatedUnion("type", [fileSink, kafkaSink, alertmanagerSink, webhookSink, slackSink]);
export const deadLetter = z.discriminatedUnion("type", [fileSink, kafkaSink]);

export type SinkConfig = z.output<typeof sink>;
export type AlertmanagerSinkConfig = z.output<typeof alertmanagerSink>;
export type WebhookSinkConfig = z.output<typeof webhookSink>;
export type SlackSinkConfig = z.output<typeof slackSink>;
