/** The manifests with which Scoop and winget install the Windows archive of a release. */

import manifest from "../deno.json" with { type: "json" };

export interface WindowsArchive {
  /** The address of the repository whose release has it, which ends in OWNER/NAME. */
  home: string;
  /** Without `.zip`. The folder inside has this name too. */
  name: string;
  sha256: string;
}

const { version, license } = manifest;
const DESCRIPTION = "A drop-in for GNU tee that turns whatever a program wrote into readable text";
const WINGET_SCHEMA = "1.10.0";

function addressOf({ home, name }: WindowsArchive): string {
  return `${home}/releases/download/v${version}/${name}.zip`;
}

function scoop(archive: WindowsArchive): Record<string, string> {
  const app = {
    version,
    description: DESCRIPTION,
    homepage: archive.home,
    license,
    notes: "In PowerShell, type tee.exe: plain tee is its own Tee-Object.",
    architecture: { "64bit": { url: addressOf(archive), hash: archive.sha256, extract_dir: archive.name } },
    // `bin` would put a shim between the shell and tee, which goes by its parent in quoting and in --powershell.
    env_add_path: ".",
  };
  return { "tee.json": `${JSON.stringify(app, null, 4)}\n` };
}

function winget(archive: WindowsArchive): Record<string, string> {
  const owner = archive.home.split("/").at(-2);
  const id = `${owner}.tee`;
  // Quotes keep a name or a checksum of digits from being read as a number.
  const file = (type: string, ...lines: string[]): string =>
    [
      `# yaml-language-server: $schema=https://aka.ms/winget-manifest.${type}.${WINGET_SCHEMA}.schema.json`,
      `PackageIdentifier: ${id}`,
      `PackageVersion: "${version}"`,
      ...lines,
      `ManifestType: ${type}`,
      `ManifestVersion: ${WINGET_SCHEMA}\n`,
    ].join("\n");
  return {
    [`${id}.yaml`]: file("version", "DefaultLocale: en-US"),
    [`${id}.locale.en-US.yaml`]: file(
      "defaultLocale",
      "PackageLocale: en-US",
      `Publisher: "${owner}"`,
      "PackageName: tee",
      `PackageUrl: ${archive.home}`,
      `License: ${license}`,
      `ShortDescription: ${DESCRIPTION}`,
    ),
    [`${id}.installer.yaml`]: file(
      "installer",
      "InstallerType: zip",
      "NestedInstallerType: portable",
      "NestedInstallerFiles:",
      `  - RelativeFilePath: ${archive.name}\\tee.exe`,
      "    PortableCommandAlias: tee",
      "Installers:",
      "  - Architecture: x64",
      `    InstallerUrl: ${addressOf(archive)}`,
      `    InstallerSha256: "${archive.sha256.toUpperCase()}"`,
    ),
  };
}

/** The text of each file, by its name. */
export function manifestsFor(archive: WindowsArchive): Record<string, string> {
  return { ...scoop(archive), ...winget(archive) };
}
