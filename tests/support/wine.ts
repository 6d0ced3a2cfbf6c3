/** Runs Windows programs from Linux. TEE_EXE, from scripts/setup/test_exe.sh, tests tee.exe instead of main.ts. */

import { type Folder, ROOT, shellWord } from "./command.ts";
import { newSocket } from "./terminal.ts";

export const WINE = `${ROOT}scripts/setup/wine.sh`;
export const ENGLISH = { LANG: "en_US.UTF-8", LC_ALL: "" };

const executable = Deno.env.get("TEE_EXE");

/** tee.exe as Windows names it, if it is under test. */
export const WINE_EXECUTABLE = executable && `Z:${Deno.realPathSync(executable).replaceAll("/", "\\")}`;
export const WINE_TEE = WINE_EXECUTABLE ? [WINE, WINE_EXECUTABLE] : [WINE, "deno", "run", "-A", `Z:${ROOT}main.ts`];

/** Runs tee on a German Wine console inside tmux, and leaves its status in the file `status`. `act` may type and look. */
export async function onConsole(
  folder: Folder,
  args: string[],
  act: (tmux: (...args: string[]) => Promise<string>) => Promise<unknown>,
  redirection = "",
) {
  const socket = newSocket(folder);
  const tmux = async (...args: string[]) =>
    (await folder.spawn(["tmux", "-u", "-S", socket, ...args], { LANG: "de_DE.UTF-8", LC_ALL: "" })
      .finish()).stdout;
  await tmux(
    "new-session",
    "-d",
    `trap : INT; ${[...WINE_TEE, ...args].map(shellWord).join(" ")} ${redirection}; echo $? >status; sleep 60`,
  );
  try {
    await act(tmux);
  } finally {
    await tmux("kill-server");
  }
}
