/** The options of --in-place and --check. */

import type { Decoding, TextForm } from "../text/options/resolved.ts";

export const BACKUP_SUFFIX = ".bak";

export interface FileArguments {
  inPlace?: boolean;
  check?: boolean;
  recursive?: boolean;
  /** Under `recursive`, also take what git ignores. */
  noIgnore?: boolean;
  /** What is added to a file's name to make that of its backup. */
  backup?: string;
  keepDate?: boolean;
}

/** Resolved once for all files. */
export interface Settings extends FileArguments {
  decoding: Decoding;
  form: TextForm;
  /** `--to same`: each file's own encoding takes the place of that in `form`. */
  keepsEncoding: boolean;
  /** Undefined unless --bom or --no-bom was given. */
  bom?: boolean;
  /** Set if each report is printed in full. */
  inspect?: string;
  /** Whether damage is reported. If not, small files are not searched for it. */
  reportsDamage: boolean;
  /** Hears of a temporary file that cannot be removed. */
  onLeftover(path: string, error: unknown): void;
}
