/** The code pages of this Windows machine and of --locale, which a report shows. */

import { IS_WINDOWS } from "../../host/system.ts";
import type { MachinePages } from "../../host/windows/machine.ts";
import { findLocale, type Locale } from "../../text/encodings/locales.ts";

/** Undefined on other systems, and without FFI permission. */
export async function machineLocale(): Promise<(Locale & MachinePages) | undefined> {
  const pages = IS_WINDOWS ? (await import("../../host/windows/machine.ts")).machinePages() : undefined;
  return pages && { ...pages, language: findLocale(pages.tag)?.language ?? "" };
}

type CodePages = Pick<Locale, "ansi" | "oem" | "console">;

export type Pages = Record<"machine" | "locale", CodePages | null>;

export async function pagesFor(tag: string | undefined): Promise<Pages> {
  const pagesOf = (locale: Locale | undefined): CodePages | null =>
    locale ? { ansi: locale.ansi, oem: locale.oem, console: locale.console } : null;
  return { machine: pagesOf(await machineLocale()), locale: pagesOf(findLocale(tag ?? "")) };
}

export function describePages({ machine, locale }: Pages): string[] {
  const listed = (pages: CodePages): string => `ANSI ${pages.ansi}, OEM ${pages.oem}, console ${pages.console}`;
  return [
    `Machine:    ${machine ? listed(machine) : "no Windows code pages; --locale names those of the writer"}`,
    ...locale ? [`Locale:     ${listed(locale)}`] : [],
  ];
}
