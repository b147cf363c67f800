/** What instances send each other over the topic of requests. */
export type Letter<Question, Answer> =
  | { readonly kind: "question"; readonly id: string; readonly shards: readonly number[]; readonly question: Question }
  | { readonly kind: "answer"; readonly id: string; readonly shard: number; readonly answer: Answer };
