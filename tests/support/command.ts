/** Runs the real command in a scratch folder. TEE_EXECUTABLE tests a compiled one instead of main.ts. */

import { fileURLToPath } from "node:url";
import { bytes, type Input, text } from "./bytes.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const IS_WINDOWS = Deno.build.os === "windows";
export const IS_LINUX = Deno.build.os === "linux";
export const DENO = Deno.execPath();

const executable = Deno.env.get("TEE_EXECUTABLE");
export const TEE = executable ? [executable] : [DENO, "run", "-A", `${ROOT}main.ts`];

/** Wine now and then complains of one of its own threads that is ending, and may be cut off in mid-line. */
const WINE_NOISE = /wine client error:\w+: ((?!tee: )[^\n]*\n)?/g;

export const shellWord = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;

/** A program that runs on every system: Deno with a script. */
export const script = (code: string) => [DENO, "eval", code];

/** For a POSIX tool. TEE_REQUIRE_TOOLS makes it an error to lack one, so that CI skips no test in silence. */
export function has(program: string) {
  if (IS_WINDOWS) return false;
  const isThere = new Deno.Command("sh", { args: ["-c", `command -v ${program}`] }).outputSync().success;
  if (isThere || program === "pwsh" || !Deno.env.get("TEE_REQUIRE_TOOLS")) return isThere;
  throw new Error(`The tests need ${program}, and TEE_REQUIRE_TOOLS is set`);
}

/** Polls, so that no test depends on how fast the machine is. */
export async function until(condition: () => unknown, what = String(condition)) {
  const deadline = Date.now() + 60_000;
  while (!await condition()) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for: ${what}`);
    await sleep(10);
  }
}

export const sleep = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export class Running {
  readonly child: Deno.ChildProcess;
  readonly #stdin: WritableStreamDefaultWriter<Uint8Array>;
  readonly #chunks: [Uint8Array[], Uint8Array[]] = [[], []];
  readonly #drained: Promise<unknown>;

  constructor([program, ...args]: string[], options: Deno.CommandOptions) {
    this.child = new Deno.Command(program!, { args, stdin: "piped", stdout: "piped", stderr: "piped", ...options })
      .spawn();
    this.#stdin = this.child.stdin.getWriter();
    this.#drained = Promise.all([this.child.stdout, this.child.stderr].map(async (stream, index) => {
      for await (const chunk of stream) this.#chunks[index]!.push(chunk);
    }));
  }

  get stdout() {
    return text(bytes(...this.#chunks[0]));
  }

  write(input: Input) {
    return this.#stdin.write(bytes(input)).catch(() => {});
  }

  /** Waits for the end while standard input stays open. */
  async ended() {
    const { code, signal } = await this.child.status;
    await this.#stdin.close().catch(() => {});
    await this.#drained;
    const [raw, rawErrors] = [bytes(...this.#chunks[0]), bytes(...this.#chunks[1])];
    return { code, signal, raw, rawErrors, stdout: text(raw), stderr: text(rawErrors).replace(WINE_NOISE, "") };
  }

  async finish(input: Input = "") {
    if (input.length > 0) await this.write(input);
    await this.#stdin.close().catch(() => {});
    return this.ended();
  }
}

export class Folder {
  readonly root = Deno.makeTempDirSync({ prefix: "tee-test-" });

  path = (name: string) => `${this.root}/${name}`;
  read = (name: string) => Deno.readFileSync(this.path(name));
  text = (name: string) => text(this.read(name));
  write = (name: string, ...parts: Input[]) => Deno.writeFileSync(this.path(name), bytes(...parts));
  list = () => [...Deno.readDirSync(this.root)].map(({ name }) => name).sort();

  /** Waits until the file holds exactly `content`. */
  holds = (name: string, content: string) =>
    until(() => this.list().includes(name) && this.text(name) === content, `${name} to hold ${content}`);

  spawn = (command: string[], env?: Record<string, string>) => new Running(command, { cwd: this.root, env });
  start = (args: string[], env?: Record<string, string>) => this.spawn([...TEE, ...args], env);
  tee = (args: string[], input?: Input, env?: Record<string, string>) => this.start(args, env).finish(input);

  /** Runs a bash script in which `tee` is the command under test. */
  bash(code: string, env?: Record<string, string>) {
    const bin = Deno.makeTempDirSync({ dir: this.root, prefix: ".bin" });
    for (const name of ["tee", "tee.exe"]) {
      Deno.writeTextFileSync(`${bin}/${name}`, `#!/bin/sh\nexec ${TEE.map(shellWord).join(" ")} "$@"\n`, {
        mode: 0o755,
      });
    }
    return this.spawn(["bash", "-c", code], { PATH: `${bin}:${Deno.env.get("PATH")}`, ...env }).finish();
  }
}

type Body = (folder: Folder) => unknown;

export function testIf(condition: boolean, name: string, body: Body) {
  Deno.test(name, { ignore: !condition }, async () => {
    const folder = new Folder();
    try {
      await body(folder);
    } finally {
      Deno.removeSync(folder.root, { recursive: true });
    }
  });
}

export const test = (name: string, body: Body) => testIf(true, name, body);
export const posixTest = (name: string, body: Body) => testIf(!IS_WINDOWS, name, body);
export const linuxTest = (name: string, body: Body) => testIf(IS_LINUX, name, body);
export const windowsTest = (name: string, body: Body) => testIf(IS_WINDOWS, name, body);

/**
 * A POSIX test in a process of its own, for one that works on raw descriptors or signals. Test files run as threads of
 * one process, so another's child could inherit a descriptor, or take the number of a closed one. `file` is its URL.
 */
export function loneTest(file: string, name: string, body: () => unknown) {
  if (Deno.env.get("TEE_TEST_ALONE")) {
    return Deno.test(name, { sanitizeResources: false }, async () => void await body());
  }
  posixTest(name, async (folder) => {
    const command = [DENO, "test", "-A", "--no-check", "--filter", name, fileURLToPath(file)];
    const { code, stdout, stderr } = await folder.spawn(command, { TEE_TEST_ALONE: "1", NO_COLOR: "1" }).finish();
    if (code !== 0 || !stdout.includes("ok | 1 passed")) throw new Error(stdout + stderr);
  });
}
