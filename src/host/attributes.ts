/** Carries what a POSIX file has besides its content over to the file that replaces it. */

import { hasLibc, LIBRARY } from "./libc.ts";
import { reasonOf, statOf } from "./system.ts";

const LINUX_FUNCTIONS = {
  listxattr: { parameters: ["buffer", "buffer", "usize"], result: "isize" },
  getxattr: { parameters: ["buffer", "buffer", "buffer", "usize"], result: "isize" },
  setxattr: { parameters: ["buffer", "buffer", "buffer", "usize", "i32"], result: "i32" },
  removexattr: { parameters: ["buffer", "buffer"], result: "i32" },
} as const;

const MACOS_FUNCTIONS = {
  copyfile: { parameters: ["buffer", "buffer", "pointer", "u32"], result: "i32" },
  removexattr: { parameters: ["buffer", "buffer", "i32"], result: "i32" },
} as const;

/** Linux's limit on one value, and on the list of names. */
const LONGEST_ATTRIBUTE = 64 * 1024;
const ACL = cString("system.posix_acl_access");
const DESCRIPTORS = "/proc/self/fd";
/** /proc may be missing, and Deno shows it only with all permissions. */
const HAS_DESCRIPTORS = Deno.build.os === "linux" && !!statOf(DESCRIPTORS);

let linux: Deno.DynamicLibrary<typeof LINUX_FUNCTIONS>["symbols"] | undefined;
let macos: Deno.DynamicLibrary<typeof MACOS_FUNCTIONS>["symbols"] | undefined;
let scratch: Uint8Array<ArrayBuffer> | undefined;
let lastDescriptor = 0;

function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

function copyOnLinux(from: string, to: string): void {
  const { listxattr, getxattr, setxattr, removexattr } = linux ??= Deno.dlopen(LIBRARY, LINUX_FUNCTIONS).symbols;
  const [source, target, buffer] = [cString(from), cString(to), scratch ??= new Uint8Array(LONGEST_ATTRIBUTE)];
  // A new file gets its folder's default ACL, which the old one may not have had.
  removexattr(target, ACL);
  const listed = Math.max(Number(listxattr(source, buffer, BigInt(buffer.length))), 0);
  for (const name of new TextDecoder().decode(buffer.subarray(0, listed)).split("\0").filter(Boolean)) {
    const length = getxattr(source, cString(name), buffer, BigInt(buffer.length));
    const isCopied = length >= 0 && setxattr(target, cString(name), buffer, length, 0) === 0;
    // The system labels a new file itself, and may forbid others to.
    if (!isCopied && !name.startsWith("security.")) throw new Error(`its attribute ${name} cannot be kept`);
  }
}

function copyOnMacos(from: string, to: string, isConverted: boolean): void {
  const [COPYFILE_ACL, COPYFILE_XATTR] = [1, 4];
  macos ??= Deno.dlopen(LIBRARY, MACOS_FUNCTIONS).symbols;
  if (macos.copyfile(cString(from), cString(to), null, COPYFILE_ACL | COPYFILE_XATTR) !== 0) {
    throw new Error("its ACL and extended attributes cannot be kept");
  }
  // TextEdit believes this attribute rather than the content.
  if (isConverted) macos.removexattr(cString(to), cString("com.apple.TextEncoding"), 0);
}

/**
 * Linux's name for the descriptor of an open file. Unlike the file's own name, nobody can make it lead elsewhere.
 * Deno does not tell a file's descriptor, so it is looked for: first after the last one, then from the start.
 */
function descriptorPath({ dev, ino }: Deno.FileInfo): string | undefined {
  const isIt = (descriptor: number): boolean => {
    const info = statOf(`${DESCRIPTORS}/${descriptor}`);
    return info?.ino === ino && info.dev === dev;
  };
  if (!HAS_DESCRIPTORS) return undefined;
  const found = [lastDescriptor + 1, lastDescriptor].find(isIt) ??
    [...Deno.readDirSync(DESCRIPTORS)].map(({ name }) => Number(name)).findLast(isIt);
  return found === undefined ? undefined : `${DESCRIPTORS}/${lastDescriptor = found}`;
}

/**
 * Gives `file`, open under `name`, the owner, group, mode, ACL and extended attributes of `from`, as in `info`.
 * If it `isConverted`, an attribute that names the old encoding is left out.
 */
export function copyAttributes(
  from: string,
  info: Deno.FileInfo,
  name: string,
  file: Deno.FsFile,
  isConverted: boolean,
): void {
  const PERMISSION_BITS = 0o7777;
  const made = file.statSync();
  const to = descriptorPath(made) ?? name;
  try {
    if (made.uid !== info.uid || made.gid !== info.gid) Deno.chownSync(to, info.uid, info.gid);
  } catch (cause) {
    throw new Error(`its owner and group cannot be kept (${reasonOf(cause)})`, { cause });
  }
  if (hasLibc) (Deno.build.os === "linux" ? copyOnLinux : copyOnMacos)(from, to, isConverted);
  // The mode comes last, since chown clears its set-user-ID bit. A file system without modes may refuse chmod.
  if (made.mode !== info.mode) Deno.chmodSync(to, info.mode! & PERMISSION_BITS);
}
