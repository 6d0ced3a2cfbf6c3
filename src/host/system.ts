/** Small facts about the operating system, and its errors. */

export const IS_WINDOWS: boolean = Deno.build.os === "windows";
export const IS_LINUX: boolean = Deno.build.os === "linux";
export const IS_MAC: boolean = Deno.build.os === "darwin";

export function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Undefined if `ask` throws. */
export function attempt<Result>(ask: () => Result): Result | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

/** Asking first keeps Deno from stopping to prompt the user. */
export function isGranted(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

/** Undefined without permission. */
export function environment(variable: string): string | undefined {
  return isGranted({ name: "env", variable }) ? Deno.env.get(variable) : undefined;
}

/** Undefined if no standard stream is a terminal that knows its size. */
export function consoleSize(): { rows: number; columns: number } | undefined {
  const size = attempt(Deno.consoleSize);
  return size?.rows && size.columns ? size : undefined;
}

/** The system's own words for an error, without what Deno adds. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^(?:Failed to spawn '.*': )?(.*?)\.?\s*\(os error \d+\)/s.exec(message)?.[1] ?? message;
}

export function isBrokenPipe(error: unknown): boolean {
  const code = Number(/\(os error (\d+)\)/.exec(String(error))?.[1]);
  // Windows has two numbers for it, and Wine a third.
  return error instanceof Deno.errors.BrokenPipe || (IS_WINDOWS ? [109, 232, 233] : [32]).includes(code);
}

export function isConsolePath(path: string): boolean {
  return IS_WINDOWS && /(^|[\\/])(con|conout\$):?$/i.test(path);
}

/** A Windows device or named pipe. Merely asking about a pipe would use up its server's connection. */
export function isDevicePath(path: string): boolean {
  return IS_WINDOWS && (/^[\\/]{2}(\.[\\/](?![a-z]:[\\/])|[^\\/]+[\\/]pipe[\\/])/i.test(path) ||
    /(^|[\\/])(nul|con|conout\$|prn|aux|com\d|lpt\d):?$/i.test(path));
}

/** Undefined if there is no such file, or it cannot be asked about. */
export function statOf(path: string): Deno.FileInfo | undefined {
  return isDevicePath(path) ? undefined : attempt(() => Deno.statSync(path));
}
