import { render, type VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Api } from "./live/api.js";
import { savedTheme, savedToken } from "./live/memory.js";
import { Stream } from "./live/stream.js";
import { applyTheme } from "./shell/header.js";
import { Shell } from "./shell/shell.js";
import { SignIn } from "./shell/sign-in.js";

function Console({ needsToken }: { needsToken: boolean }): VNode {
  const [session, setSession] = useState(() => {
    const token = savedToken.read();
    return { token, isOpen: !needsToken || token !== undefined, wasRefused: false };
  });
  const stream = useMemo(() => new Stream(new Api(session.token)), [session]);
  const change = (token: string | undefined, wasRefused: boolean = false): void => {
    savedToken.write(token);
    setSession({ token, isOpen: token !== undefined, wasRefused });
  };
  if (!session.isOpen) return <SignIn wasRefused={session.wasRefused} onToken={change} />;
  return <Shell stream={stream} onSignOut={(wasRefused) => change(undefined, wasRefused)} />;
}

const root = document.getElementById("root") ?? document.body;
applyTheme(savedTheme.read());
render(<Console needsToken={"needsToken" in root.dataset} />, root);
