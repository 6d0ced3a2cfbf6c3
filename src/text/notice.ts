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

/** Such as `1 byte` or `2 bytes`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
