import type { Decoder, Encoder } from "../text/core.ts";
import type { Bytes, Output } from "./output.ts";

/** Outputs that get the same bytes, and the encoder that makes those if they are text. */
export class Route {
  readonly outputs: readonly Output[];
  readonly encoder: Encoder | undefined;
  readonly sourceCount: number;
  /** Each write waits for the one before, so that a failure can stop the rest. */
  readonly #isSequential: boolean;
  /** Two sources take turns. */
  #turn: Promise<void> = Promise.resolve();

  constructor(outputs: Output[], encoder: Encoder | undefined, sourceCount: number, isSequential: boolean) {
    this.outputs = outputs;
    this.encoder = encoder;
    this.sourceCount = sourceCount;
    this.#isSequential = isSequential;
  }

  get isOpen(): boolean {
    return this.outputs.some((output) => output.isOpen);
  }

  /** Resolves once the writes have begun, so that the next chunk is read while they run. */
  sendBytes(bytes: Uint8Array): Promise<void> {
    return this.#inTurn(() => this.#send(() => bytes));
  }

  sendText(decoder: Decoder, index: number): Promise<void> {
    return this.#inTurn(() => {
      if (decoder.reader.is_binary()) this.outputs.forEach((output) => output.bom = undefined);
      this.encoder!.push(decoder, index);
      return this.#drain(decoder);
    });
  }

  /** Whether the line steps hold text that a pause in the input might release. */
  get isHolding(): boolean {
    return this.isOpen && (this.encoder?.isHolding ?? false);
  }

  /** Sends what the line steps need not hold any longer. `waited` is as for `Encoder.pause`. */
  pauseText(decoder: Decoder, waited: number): Promise<void> {
    return this.#inTurn(async () => {
      this.encoder!.pause(waited);
      await this.#drain(decoder);
      const files = this.outputs.filter(({ sink }) => sink.draft);
      for (const file of files) await file.idle;
      const draft = files.length > 0 && this.encoder!.draft();
      if (draft) files.forEach((file) => file.write(draft, true));
    });
  }

  /** Sends what the line steps hold. With `error`, the outputs then fail with it. */
  finishText(decoder: Decoder, error?: Error): Promise<void> {
    return this.#inTurn(() => {
      this.encoder!.finish();
      return this.#drain(decoder, error);
    });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    return this.#turn = this.#turn.then(() => this.isOpen ? work() : undefined);
  }

  async #drain(decoder: Decoder, decodeError?: Error): Promise<void> {
    const encoder = this.encoder!;
    for (let part; (part = encoder.nextPart(decoder));) await this.#send(part);
    const error = encoder.error ?? decodeError;
    if (!error) return;
    for (const output of this.outputs) {
      await output.idle;
      output.fail(error);
    }
  }

  async #send(bytes: Bytes): Promise<void> {
    for (const output of this.outputs) await output.idle;
    for (const output of this.outputs) {
      output.write(bytes);
      if (this.#isSequential) await output.idle;
    }
  }
}
