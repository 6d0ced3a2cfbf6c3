/** Carries what a POSIX file has besides its content over to the file that replaces it. */

import { bindLibc, cString, hasLibc } from "../ffi.ts";
import { IS_LINUX, reasonOf, statOf } from "../system.ts";

const linux = bindLibc({
  listxattr: { parameters: ["buffer", "buffer", "usize"], result: "isize" },
  getxattr: { parameters: ["buffer", "buffer", "buffer", "usize"], result: "isize" },
  setxattr: { parameters: ["buffer", "buffer", "buffer", "usize", "i32"], result: "i32" },
  removexattr: { parameters: ["buffer", "buffer"], result: "i32" },
});

const macos = bindLibc({
  copyfile: { parameters: ["buffer", "buffer", "pointer", "u32"], result: "i32" },
  removexattr: { parameters: ["buffer", "buffer", "i32"], result: "i32" },
});

/** Linux's limit on one value, and on the list of names. */
const LONGEST_ATTRIBUTE = 64 * 1024;
const ACL = cString("system.posix_acl_access");
const DESCRIPTORS = "/proc/self/fd";
/** /proc may be missing, and Deno shows it only with all permissions. */
const HAS_DESCRIPTORS = IS_LINUX && !!statOf(DESCRIPTORS);

let scratch: Uint8Array<ArrayBuffer> | undefined;
let lastDescriptor = 0;

function copyOnLinux(from: string, to: string): void {
  const [source, target, buffer] = [cString(from), cString(to), scratch ??= new Uint8Array(LONGEST_ATTRIBUTE)];
  // A new file gets its folder's default ACL, which the old one may not have had.
  linux.removexattr(target, ACL);
  const listed = Number(linux.listxattr(source, buffer, BigInt(buffer.length)));
  if (listed <= 0) return;
  for (const name of new TextDecoder().decode(buffer.subarray(0, listed)).split("\0").filter(Boolean)) {
    const length = linux.getxattr(source, cString(name), buffer, BigInt(buffer.length));
    const isCopied = length >= 0 && linux.setxattr(target, cString(name), buffer, length, 0) === 0;
    // The system labels a new file itself, and may forbid others to.
    if (!isCopied && !name.startsWith("security.")) throw new Error(`its attribute ${name} cannot be kept`);
  }
}

function copyOnMacos(from: string, to: string, isConverted: boolean): void {
  const [COPYFILE_ACL, COPYFILE_XATTR] = [1, 4];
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
  if (hasLibc) (IS_LINUX ? copyOnLinux : copyOnMacos)(from, to, isConverted);
  // The mode comes last, since chown clears its set-user-ID bit. A file system without modes may refuse chmod.
  if (made.mode !== info.mode) Deno.chmodSync(to, info.mode! & PERMISSION_BITS);
}
