/** A real terminal for tests: tmux, with a shell in it to type into. */

import { type Folder, shellWord, TEE, until } from "./command.ts";

let socketCount = 0;

/** A tmux server that was told to end may still hold its socket, and would take the next session down with it. */
export const newSocket = (folder: Folder) => folder.path(`socket-${socketCount++}`);

export class Terminal {
  readonly #socket: string;

  constructor(readonly folder: Folder, readonly env: Record<string, string>) {
    this.#socket = newSocket(folder);
  }

  tmux = async (...args: string[]) =>
    (await this.folder.spawn(["tmux", "-u", "-f", "/dev/null", "-S", this.#socket, ...args], this.env)
      .finish()).stdout;

  /** Keys by tmux's names for them, such as C-c. */
  press = (...keys: string[]) => this.tmux("send-keys", ...keys);
  enter = (line: string) => this.tmux("send-keys", "-l", `${line}\r`);
  resize = (columns: number, rows: number) => this.tmux("resize-window", "-x", `${columns}`, "-y", `${rows}`);

  /** What the window shows, without the empty rows at its end. */
  screen = async (...options: string[]) => (await this.tmux("capture-pane", "-p", ...options)).trimEnd();

  async shows(wanted: string | RegExp) {
    let screen = "";
    const isShown = async () => {
      screen = await this.screen();
      return typeof wanted === "string" ? screen.includes(wanted) : wanted.test(screen);
    };
    await until(isShown).catch(() => Promise.reject(new Error(`Never saw ${wanted} on this screen:\n${screen}`)));
    return screen;
  }

  /** Waits for the shell's prompt to be the last thing on the screen. */
  isAtPrompt = () => this.shows(/(^|\n)%$/);
}

/**
 * Opens a window of 100 by 30 with an interactive `sh`, in which `tee` is the command under test. Unlike bash, Debian's
 * sh does not put the terminal's modes right after a job, so it shows what tee has left.
 */
export async function inTerminal(
  folder: Folder,
  act: (terminal: Terminal) => Promise<unknown>,
  { tee = TEE, env = {} }: { tee?: string[]; env?: Record<string, string> } = {},
) {
  Deno.mkdirSync(folder.path(".bin"), { recursive: true });
  Deno.writeTextFileSync(folder.path(".bin/tee"), `#!/bin/sh\nexec ${tee.map(shellWord).join(" ")} "$@"\n`, {
    mode: 0o755,
  });
  const terminal = new Terminal(folder, { LANG: "C.UTF-8", LC_ALL: "", ...env });
  const shell = ["env", "-u", "NO_COLOR", "PS1=% ", `PATH=${folder.path(".bin")}:${Deno.env.get("PATH")}`, "sh", "-i"];
  await terminal.tmux("new-session", "-d", "-x", "100", "-y", "30", ...shell);
  try {
    await terminal.isAtPrompt();
    await act(terminal);
  } finally {
    await terminal.tmux("kill-server");
  }
}
