/**
 * Two jobs need a process of their own, and the only program that every system has is tee. So it starts itself again,
 * as `tee --run tee:ROLE`, and main.ts plays that role. These names are no part of its interface.
 */

/** The words that start tee in a role, be it an executable or a script for Deno. */
export function assistantCommand(role: "canary" | "leader", ...args: string[]): string[] {
  const script =
    (): string[] => ["run", "--quiet", "--no-config", "--no-lock", "-A", import.meta.resolve("../../main.ts")];
  return [Deno.execPath(), ...Deno.build.standalone ? [] : script(), "--run", `tee:${role}`, ...args];
}
