/** Completion scripts. Each is made from the option table, so a new option needs no change here. */

import type { Shell } from "./arguments.ts";
import { bash } from "./completions/bash.ts";
import { fish } from "./completions/fish.ts";
import { powershell } from "./completions/powershell.ts";
import { zsh } from "./completions/zsh.ts";

export const COMPLETIONS: Record<Shell, () => string> = { bash, zsh, fish, powershell };
