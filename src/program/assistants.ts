/**
 * Two jobs need a process of their own, and the only program that every system has is tee. So it starts itself again,
 * as `tee --run tee:ROLE`. These names are no part of its interface.
 */

type Role = "witness" | "leader";

/** The words that start tee in a role, be it an executable or a script for Deno. */
export function assistantCommand(role: Role, ...args: string[]): string[] {
  const script = ["run", "--quiet", "--no-config", "--no-lock", "-A", import.meta.resolve("../../main.ts")];
  return [Deno.execPath(), ...Deno.build.standalone ? [] : script, "--run", `tee:${role}`, ...args];
}

/** If the words after --run name a role, plays it and returns the exit status. */
export async function playRole([name, ...args]: readonly string[]): Promise<number | undefined> {
  if (name === "tee:witness") return (await import("./witness.ts")).echoInput();
  if (name === "tee:leader") return (await import("./posix/leader.ts")).leadSession(args);
}
