// An instance of a cluster may run no engine, so it asks one which books a token has.
import { type Inquiry, inquire, published, requestFor, type ServedFirm } from "../questions.js";
import { booksOf, type Grant } from "./rights.js";

export const GRANTED_BOOKS: Inquiry<string[][]> = {
  name: "grantedBooks",
  answeredBy: "lead",
  scope: () => {
    throw new Error("Only the server asks which books are granted");
  },
  answer: ({ monitor, body }) => (body as Grant[]).map((grant) => [...booksOf(grant, published(monitor).definition)]),
};

/** For each grant, under a config that is no older than anything that had been published when this was asked. */
export async function grantedBooks(firm: ServedFirm, grants: readonly Grant[]): Promise<ReadonlySet<string>[]> {
  const lists = await inquire(firm, GRANTED_BOOKS, { ...requestFor(undefined), body: grants });
  return lists.map((books) => new Set(books));
}
