/** The command. */

/** tee starts itself in two roles, which must not wait for the rest to load: see `teeInRole`. */
async function main(args: string[]): Promise<number> {
  const role = args[0] === "--run" && args[1];
  if (role === "tee:leader") return (await import("./src/program/posix/leader.ts")).leadSession(args.slice(2));
  if (role === "tee:canary") return (await import("./src/program/piped_program.ts")).echoInput();
  if (Deno.build.os === "windows" && (Deno.stdout.isTerminal() || Deno.stderr.isTerminal())) {
    (await import("./src/host/windows/console.ts")).enableEscapes();
  }
  return (await import("./src/cli/run.ts")).run(args);
}

Deno.exit(await main(Deno.args));
