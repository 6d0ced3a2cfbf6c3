/** --tty on Windows: the program runs on a pseudo-console. */

import type { Signal } from "../../host/signals.ts";
import { consoleSize, delay } from "../../host/system.ts";
import { Keyboard } from "../../host/windows/console.ts";
import { closeHandles, type Handle, standardHandle } from "../../host/windows/kernel32.ts";
import { IS_WINE, PseudoConsole, unboundConsoleHandle } from "../../host/windows/pseudo_console.ts";
import { cancelTransfers, pipe, spawn } from "../../host/windows/spawn.ts";
import type { Sink } from "../../io/output.ts";
import { PulledSource, type Puller } from "../../io/source.ts";
import type { TerminalSize } from "../../text/options/resolved.ts";
import type { Process } from "../child.ts";
import { Program, type TerminalOptions } from "../program.ts";
import { DEFAULT_SIZE, sizeWithoutWindow, WITHOUT_PAGERS } from "../window.ts";
import { windowsCommand } from "./command.ts";
import { controlOf, pipePuller, pipeSink } from "./process.ts";
import { Relocator } from "./relocator.ts";

/** Nothing announces a new size of the window, so it is asked for this often. */
const CHECK_MS = 100;
const CTRL_C = "\x03";

/**
 * Older pseudo-consoles break a line for good where it wraps. So with no window the console is wide enough for a
 * compiler's command line, and COLUMNS tells programs how wide to draw.
 */
const WIDE_CONSOLE: TerminalSize = { ...DEFAULT_SIZE, columns: 1000 };

function windowSize(): TerminalSize {
  return consoleSize() ?? sizeWithoutWindow(WIDE_CONSOLE);
}

function relocated(puller: Puller, relocator: Relocator): Puller["pull"] {
  const [decoder, encoder] = [new TextDecoder("utf-8", { ignoreBOM: true }), new TextEncoder()];
  let hasEnded = false;
  return async () => {
    while (!hasEnded) {
      const bytes = await puller.pull();
      hasEnded = bytes === null;
      const text = bytes ? relocator.push(decoder.decode(bytes, { stream: true })) : relocator.finish();
      // Wine hides the cursor around each write, and its console takes that for text, which makes lines wrap early.
      const shown = IS_WINE ? text.replaceAll("\x1b[?25l", "").replaceAll("\x1b[?25h", "") : text;
      if (shown) return encoder.encode(shown);
    }
    return null;
  };
}

class ConsoleProgram extends Program {
  readonly #console: PseudoConsole;
  readonly #keyboard: Keyboard | undefined;
  readonly #relocator: Relocator;
  readonly #keys: Sink;
  #typing: Promise<void> = Promise.resolve();
  #closing: Promise<void> | undefined;
  #wasHungUp = false;

  constructor(
    process: Omit<Process, "outputs">,
    console: PseudoConsole,
    size: TerminalSize,
    keyboard: Keyboard | undefined,
    { input, mayBeShown }: TerminalOptions,
  ) {
    super({ ...process, outputs: [] });
    this.size = size;
    this.#console = console;
    this.#keyboard = keyboard;
    this.#keys = pipeSink(console.keys);
    this.#relocator = new Relocator(size, (answer) => this.#type(answer), !keyboard || !mayBeShown);
    if (input === "typed") this.process.input = this.#typist();
    const output = pipePuller(console.output);
    const release = (reason: unknown): void => {
      this.#wasHungUp = !this.hasEnded;
      output.release!(reason);
      this.#close();
    };
    const source = new PulledSource({ pull: relocated(output, this.#relocator), release });
    this.sources.push(source);
    addEventListener("unload", () => keyboard?.restore());
    // The output ends only when the console is closed, and its last frame comes then.
    this.ended.then(() => this.#close()).then(() => {
      // At the first key, Wine's console starts the desktop, which inherits the pipe. A read that waits now is in vain.
      if (IS_WINE) setInterval(() => source.isStopped || cancelTransfers(console.output), CHECK_MS);
    });
  }

  /**
   * Carries keys and the window's size to the program until it ends. In a pipeline others may be reading the
   * console too, so there only the keys that they leave lying are taken.
   */
  async attend(isShared: boolean): Promise<void> {
    const keyboard = this.#keyboard;
    if (!keyboard) return;
    if (!isShared) keyboard.makeRaw();
    while (true) {
      const isReady = await keyboard.whenReady(CHECK_MS);
      if (isReady && isShared) await delay(CHECK_MS);
      if (this.#closing) return;
      this.#followWindow();
      const text = isReady ? keyboard.read() : "";
      if (text === undefined) return;
      await this.#type(text);
    }
  }

  #followWindow(): void {
    const [size, last] = [windowSize(), this.size!];
    if (size.rows === last.rows && size.columns === last.columns) return;
    if (!this.#console.resize(size)) return;
    this.#relocator.resize(size);
    this.size = size;
  }

  /** Enter is a CR, and a console's input ends at a line that starts with Ctrl-Z. */
  #typist(): Sink {
    const decoder = new TextDecoder();
    let last = "\n";
    const type = (text: string): Promise<void> => {
      const keys = (last === "\r" ? text.replace(/^\n/, "") : text).replace(/\r?\n/g, "\r");
      last = text.at(-1) ?? last;
      return this.#type(keys);
    };
    return {
      write: (bytes) => type(decoder.decode(bytes(), { stream: true })),
      close: () => type(`${decoder.decode()}${"\r\n".includes(last) ? "" : "\r"}\x1a\r`),
    };
  }

  #type(text: string): Promise<void> {
    const bytes = new TextEncoder().encode(text);
    // A console that has just been closed takes no more keys, and that is no fault.
    return this.#typing = this.#typing.then(() => this.#keys.write(() => bytes)).catch(() => {});
  }

  /** The program is on another console, so tee's does not tell it. Ctrl-C is all that can be typed there. */
  relay(_signal: Signal): void {
    // Under Wine it is in tee's Unix process group all the same, and has heard already.
    if (!IS_WINE) this.#type(CTRL_C);
  }

  override relayIfFromKey(signal: Signal): void {
    this.relay(signal);
  }

  #close(): Promise<void> {
    this.#keyboard?.restore();
    return this.#closing ??= this.#console.close();
  }

  protected override isEndOfOutput(): boolean {
    return this.#wasHungUp;
  }

  protected cleanUp(): Promise<void> {
    return this.#close();
  }
}

/** Resolves once the program is running. */
export async function startOnConsole(words: readonly string[], options: TerminalOptions): Promise<Program> {
  const command = windowsCommand(words);
  const keyboard = Keyboard.open();
  const readsConsole = !options.input && keyboard !== undefined && Deno.stdin.isTerminal();
  const size = windowSize();
  const console = new PseudoConsole(size);
  const input = options.input === "pipe" ? pipe() : undefined;
  const onConsole = (side: "Input" | "Output"): Handle => IS_WINE ? unboundConsoleHandle(side) : 0n;
  const ownInput = input?.readEnd ?? (readsConsole || options.input ? onConsole("Input") : undefined);
  const output = onConsole("Output");
  try {
    const env = { ...keyboard ? {} : { ...WITHOUT_PAGERS, COLUMNS: `${sizeWithoutWindow().columns}` }, ...command.env };
    const handle = spawn({ ...command, env }, [ownInput ?? standardHandle(0), output, output], console.handle);
    const process = { ...controlOf(handle), input: input && pipeSink(input.writeEnd) };
    const program = new ConsoleProgram(process, console, size, keyboard, options);
    program.attend(!readsConsole || options.hasNeighbour);
    return program;
  } catch (error) {
    closeHandles(console.output);
    await console.close();
    throw error;
  } finally {
    closeHandles(ownInput, output);
  }
}
