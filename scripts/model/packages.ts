/** Fetches registry packages into a cache, and reads the text in them. Needs npm, pip, apt-get, dpkg and unzip. */

import { cacheFolder, exists, run } from "../shell.ts";

async function unpacked(name: string, fetch: (folder: string) => Promise<void>): Promise<string> {
  const folder = `${cacheFolder("packages")}/${name}`;
  if (!exists(`${folder}/complete`)) {
    Deno.mkdirSync(folder, { recursive: true });
    await fetch(folder);
    Deno.writeTextFileSync(`${folder}/complete`, "");
  }
  return folder;
}

export async function npmPackage(nameAndVersion: string): Promise<string> {
  const folder = await unpacked(nameAndVersion, async (cwd) => {
    const archive = await run(["npm", "pack", "--silent", nameAndVersion], { cwd, capture: true });
    await run(["tar", "xzf", archive.trim()], { cwd });
  });
  return `${folder}/package`;
}

export function pythonPackage(name: string, version: string): Promise<string> {
  return unpacked(`${name}-${version}`, async (cwd) => {
    await run(["pip", "download", "--quiet", "--no-deps", "--only-binary=:all:", `${name}==${version}`], { cwd });
    await run(["unzip", "-q", "*.whl"], { cwd });
  });
}

/** Without a `version`, the one that Debian has now. */
export function debianPackage(name: string, version?: string): Promise<string> {
  const wanted = version ? `${name}=${version}` : name;
  return unpacked(wanted, async (cwd) => {
    await run(["apt-get", "download", "-qq", "-o", "APT::Sandbox::User=root", wanted], { cwd });
    const archive = [...Deno.readDirSync(cwd)].find((entry) => entry.name.endsWith(".deb"))!;
    await run(["dpkg-deb", "-x", archive.name, "."], { cwd });
  });
}

/** The messages of a little-endian gettext catalogue in UTF-8; none for another charset. */
export function catalogue(path: string): { original: string; translation: string }[] {
  const bytes = Deno.readFileSync(path);
  const view = new DataView(bytes.buffer);
  const word = (at: number): number => view.getUint32(at, true);
  const text = (table: number, index: number): string => {
    const start = word(table + index * 8 + 4);
    return new TextDecoder().decode(bytes.subarray(start, start + word(table + index * 8)));
  };
  const [header, ...messages] = Array.from({ length: word(8) }, (_, index) => ({
    original: text(word(12), index).split("\x04").at(-1)!,
    translation: text(word(16), index).replaceAll("\0", "\n"),
  }));
  return /charset=utf-8/i.test(header?.translation ?? "") ? messages : [];
}
