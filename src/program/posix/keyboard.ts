/**
 * Carries keys from the user's terminal to the program's. To hold the keyboard is to have the user's terminal in raw
 * mode, so that echo, line editing and Ctrl-C all happen on the program's terminal, by the modes that it sets there.
 *
 * In a pipeline, a pager or a prompt on either side of tee may want the keyboard too. There tee holds it only while the
 * program has changed its modes, as for a password. The rest of the time it passes on lines that nobody else has read.
 */

import {
  duplicate,
  keptPrivate,
  madeNonBlocking,
  open,
  OPEN_TERMINAL,
  read,
  write,
} from "../../host/posix/descriptors.ts";
import { foregroundGroup, isInBackground, ownGroup } from "../../host/posix/groups.ts";
import { isReady, READABLE, whenReady } from "../../host/posix/poll.ts";
import { Modes, restoreModes } from "../../host/posix/terminal.ts";
import { delay } from "../../host/system.ts";

/** Nothing announces that a program has changed its modes, or that a running job was brought to the foreground. */
const CHECK_MS = 100;
const RETRY_MS = 10;

export interface KeyboardEvents {
  /** Gives the modes that the terminal had when it was taken, or undefined when it has been given back. */
  onHold(before: Modes | undefined): void;
  /** Comes just before the program gets keys that the user's terminal has not acted on. */
  onKeys(keys: Uint8Array): void;
}

export class Keyboard {
  readonly fd: number;
  readonly #isShared: boolean;
  readonly #buffer = new Uint8Array(4096);
  #program: { master: number; usual: Modes; events: KeyboardEvents } | undefined;
  /** Set while the keyboard is held. */
  #before: Modes | undefined;
  #sending: Promise<void> = Promise.resolve();

  private constructor(fd: number, isShared: boolean) {
    this.fd = keptPrivate(fd);
    this.#isShared = isShared;
  }

  /** The terminal on standard input if `readsTerminal`, or else the controlling one. Undefined if there is none. */
  static find({ readsTerminal, isShared }: { readsTerminal: boolean; isShared: boolean }): Keyboard | undefined {
    const isControlling = !readsTerminal || foregroundGroup(0) !== undefined;
    // Opened anew, it can be non-blocking without troubling the shell, in case somebody else reads a key first.
    const fd = isControlling ? open("/dev/tty", OPEN_TERMINAL) : -1;
    if (fd >= 0) return new Keyboard(madeNonBlocking(fd), isShared);
    return readsTerminal ? new Keyboard(duplicate(0), isShared) : undefined;
  }

  get isHeld(): boolean {
    return this.#before !== undefined;
  }

  /** Whether the signals of its keys go to tee's process group. */
  get isForeground(): boolean {
    return foregroundGroup(this.fd) === ownGroup();
  }

  /** A job in the background would be stopped for touching the terminal. */
  get #mayTouch(): boolean {
    return !isInBackground(this.fd);
  }

  /** The user's own modes. Undefined if the present ones may be those of a shell's line editor or of a pager. */
  get usersModes(): Modes | undefined {
    const modes = this.#mayTouch ? Modes.of(this.fd) : undefined;
    return !this.#isShared || modes?.has("ICANON") ? modes : undefined;
  }

  /** Starts to carry keys to the pseudo-terminal, whose modes were `usual` before the program ran. */
  connect(master: number, usual: Modes, events: KeyboardEvents): void {
    this.#program = { master, usual, events };
    // A terminal that cannot be read has no more keys to give, and the program may not need any.
    this.#carry().catch(() => this.disconnect());
  }

  /** Gives the keyboard back for good. */
  disconnect(): void {
    this.release();
    this.#program = undefined;
  }

  /** Takes the keyboard or gives it back, as the program needs. */
  update(): void {
    if (!this.#program) return;
    const { master, usual } = this.#program;
    const modes = this.#isShared ? Modes.of(master) : undefined;
    const isWanted = !modes || (["ICANON", "ECHO"] as const).some((flag) => modes.has(flag) !== usual.has(flag));
    if (!isWanted || !this.#mayTouch) this.release();
    else if (!this.isHeld) this.#take();
  }

  /** Takes the keyboard anew if somebody has set other modes since, as a shell does while its job is stopped. */
  renew(): void {
    if (!Modes.of(this.fd)?.hasRawInput) this.release();
    this.update();
  }

  #take(): void {
    const before = Modes.of(this.fd);
    if (!before) return;
    // A Ctrl-D that was typed ahead would turn into a NUL in raw mode.
    while (this.#passLine());
    this.#before = before;
    this.#program!.events.onHold(before);
    before.withRawInput().applyTo(this.fd);
  }

  release(): void {
    if (!this.#before) return;
    if (this.#mayTouch) restoreModes(this.fd, this.#before);
    this.#before = undefined;
    this.#program!.events.onHold(undefined);
  }

  /** While the keyboard is held, lets an LF reach the screen as it is, or has it treated as usual again. */
  passBareLineFeeds(isOn: boolean): void {
    const modes = this.#before && this.#mayTouch ? Modes.of(this.fd) : undefined;
    const processes = !isOn && this.#before?.has("OPOST") === true;
    if (modes && modes.has("OPOST") !== processes) modes.with("OPOST", processes).applyTo(this.fd);
  }

  async #carry(): Promise<void> {
    while (this.#program) {
      this.update();
      if (!this.#mayTouch) await delay(CHECK_MS);
      else if (!await whenReady(this.fd, READABLE, this.#isShared || !this.isHeld ? CHECK_MS : undefined)) continue;
      else if (this.isHeld) this.#passKeys();
      // Another reader of the terminal has had its chance after this long.
      else await delay(CHECK_MS).then(() => this.#passLine());
      await this.#sending;
    }
  }

  #passKeys(): void {
    const length = this.#mayTouch && isReady(this.fd, READABLE) ? read(this.fd, this.#buffer) : undefined;
    // In raw mode only a terminal that has hung up gives an end.
    if (length === 0) return this.disconnect();
    if (length === undefined) return;
    const keys = this.#buffer.slice(0, length);
    this.#program!.events.onKeys(keys);
    this.#send(keys);
  }

  /** Passes on a finished line or a Ctrl-D, if the user's terminal is editing lines and has one. */
  #passLine(): boolean {
    if (!this.#program || !this.#mayTouch || !Modes.of(this.fd)?.has("ICANON") || !isReady(this.fd, READABLE)) {
      return false;
    }
    const length = read(this.fd, this.#buffer);
    if (length === undefined) return false;
    const endKey = this.#program.usual.key("VEOF");
    this.#send(length > 0 || endKey === undefined ? this.#buffer.slice(0, length) : Uint8Array.of(endKey));
    return length > 0;
  }

  /** A long paste waits here for the program to read, while its output still flows. */
  #send(keys: Uint8Array): void {
    this.#sending = this.#sending.then(async () => {
      while (this.#program && (keys = keys.subarray(write(this.#program.master, keys))).length > 0) {
        await delay(RETRY_MS);
      }
    }).catch(() => this.disconnect());
  }
}
