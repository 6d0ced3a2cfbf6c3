/** What goes wrong: errors, which end an output, and notices, which do not. */

/** The base of every error that tee makes itself. */
export class TeeError extends Error {
  /** The name of the class, which a minifier cannot change. */
  override name = "TeeError";
}

/** An option is wrong. Nothing has been read or written. */
export class OptionError extends TeeError {
  /** The name of the class, which a minifier cannot change. */
  override name = "OptionError";
}

/** Under `errors: "strict"`, something could not be carried over. All before it was written. */
export abstract class ConversionError extends TeeError {
  /** Where it stands, in bytes from the start of the input. */
  readonly offset: number;
  /** The encoding that has no place for it. */
  readonly encoding: string;

  /** Made by tee, not by its users. */
  constructor(message: string, offset: number, encoding: string) {
    super(message);
    this.offset = offset;
    this.encoding = encoding;
  }
}

/** The input has bytes that are no character. */
export class DecodeError extends ConversionError {
  /** The name of the class, which a minifier cannot change. */
  override name = "DecodeError";
}

/** The input has a character that the output's encoding lacks. */
export class EncodeError extends ConversionError {
  /** The name of the class, which a minifier cannot change. */
  override name = "EncodeError";
}

/** Something that the user should know, although the copy went on. */
export interface Notice {
  /** What it is about. */
  kind:
    | "undecodable"
    | "unencodable"
    | "guess"
    | "binary"
    | "long-line"
    | "unclosed-escape"
    | "lost-characters"
    | "repaired"
    | "damaged";
  /** One sentence, as the command prints it. */
  message: string;
  /** Where it first happened, in bytes from the start of the input. */
  offset?: number;
  /** How many bytes, characters or lines it happened to. */
  count?: number;
}
