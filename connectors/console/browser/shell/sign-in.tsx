import type { VNode } from "preact";
import { useEffect } from "preact/hooks";

export function SignIn({ wasRefused, onToken }: { wasRefused: boolean; onToken(token: string): void }): VNode {
  useEffect(() => {
    document.title = "Sign in · Tailwatch";
  }, []);
  return (
    <main class="sign-in">
      <form
        class="panel"
        onSubmit={(event) => {
          event.preventDefault();
          onToken(String(new FormData(event.currentTarget).get("token")).trim());
        }}
      >
        <h1>Tailwatch</h1>
        <label>
          Token
          <input
            name="token"
            type="password"
            required
            pattern="\s*[\w.~+\-]+\s*"
            title="Letters, digits and . _ ~ + -"
            autocomplete="current-password"
          />
        </label>
        {wasRefused && (
          <p class="notice critical" role="alert">
            The monitor does not accept that token.
          </p>
        )}
        <button type="submit" class="primary">
          Sign in
        </button>
        <p class="hint">The token is kept until this tab is closed.</p>
      </form>
    </main>
  );
}
