import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../../../src/errors.js";
import { parseAmount } from "../format/amounts.js";
import type { Desk } from "../live/desk.js";
import { savedName } from "../live/memory.js";

/** The text of each field, and under `action` the value of the button that was pressed. */
export type Fields = Readonly<Record<string, string | undefined>>;

interface FormProps {
  readonly desk: Desk;
  readonly children: ComponentChildren;
  /** What it throws is shown. */
  onSend(fields: Fields, form: HTMLFormElement): Promise<void>;
}

/** Sends one request at a time, and none while the connection is lost. */
export function Form({ desk, children, onSend }: FormProps): VNode {
  const [isBusy, setBusy] = useState(false);
  const [fault, setFault] = useState<string | undefined>(undefined);
  const send = async (form: HTMLFormElement, button: HTMLElement | null): Promise<void> => {
    const fields = Object.fromEntries([...new FormData(form, button)].map(([name, value]) => [name, String(value)]));
    setBusy(true);
    setFault(await onSend(fields, form).then(() => undefined, messageOf));
    setBusy(false);
  };
  return (
    <form
      aria-busy={isBusy}
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy) send(event.currentTarget, event.submitter);
      }}
    >
      <fieldset disabled={desk.stream.state !== "live"}>{children}</fieldset>
      {fault && (
        <p class="notice critical" role="alert">
          {fault}
        </p>
      )}
    </form>
  );
}

interface CommandProps {
  readonly desk: Desk;
  readonly children?: ComponentChildren;
  /** The buttons, each with its value. Enter presses the first. */
  readonly actions: Readonly<Record<string, string>>;
  /** Enter in a field presses nothing, so that typing a reason to reject cannot approve. */
  readonly needsChoice?: boolean;
  requestOf(fields: Fields): [path: string, body: object];
  onDone?(): void;
}

/** A signed command with a comment. With no tokens set, people sign with a name of their own. */
export function CommandForm({ desk, children, actions, needsChoice, requestOf, onDone }: CommandProps): VNode {
  const { stream } = desk;
  const [initialName] = useState(savedName.read);
  const send = async (fields: Fields, form: HTMLFormElement): Promise<void> => {
    const { by, comment } = fields;
    const [path, body] = requestOf(fields);
    await stream.api.post(path, { ...body, by, comment });
    if (by) savedName.write(by);
    for (const input of form.querySelectorAll<HTMLInputElement>("input:not([name=by])")) input.value = "";
    stream.noteAction();
    onDone?.();
  };
  return (
    <Form desk={desk} onSend={send}>
      {needsChoice && <button type="submit" disabled hidden />}
      {children}
      <label class="grow">
        Comment
        <input name="comment" maxLength={2000} autocomplete="off" />
      </label>
      {stream.caller?.name === undefined && (
        <label>
          Your name
          <input name="by" required defaultValue={initialName} size={12} />
        </label>
      )}
      {Object.entries(actions).map(([action, label], i) => (
        <button key={action} type="submit" name="action" value={action} class={i === 0 ? "primary" : undefined}>
          {label}
        </button>
      ))}
    </Form>
  );
}

export function amountIn(text: string | undefined): number {
  const amount = parseAmount(text ?? "");
  if (amount === undefined) throw new Error(`"${text}" is not an amount. Write it like 1,500 or 2.5k or 1.2m`);
  return amount;
}
