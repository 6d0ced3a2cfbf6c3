/** Checks text options and turns them into what the decoder and encoder take. */

import { oneOf } from "./choice.ts";
import { describeEncoding, ENCODINGS, findEncoding, hasBom, type NamedEncoding } from "./encodings.ts";
import { OptionError } from "./errors.ts";
import { type Locale, resolveLocale } from "./locales.ts";
import { nearest } from "./nearest.ts";
import type { AnyErrorMode, InputOptions, OutputOptions } from "./options.ts";
import { type LineSteps, resolveSteps } from "./steps.ts";

/** A saved file or bytes at hand, which are judged as a whole. */
export interface SavedInput {
  /** Reads ahead, and returns the length. */
  peek?(offset: number, into: Uint8Array): number;
}

export interface Decoding {
  /** Undefined detects. */
  page?: number;
  locale?: Locale;
  /** The user gave the locale, so naming one is no advice. */
  isLocaleNamed?: boolean;
  repair: boolean;
  errors: AnyErrorMode;
  fromEol?: "cr";
  /** tee has started the program itself, so --run is no advice. */
  isFromProgram?: boolean;
  saved?: SavedInput;
  /** For each code page, how many other files of the same run are surely in it. */
  neighbours?: ReadonlyMap<number, number>;
  /** Unicode is still detected, but every other line is read in this code page. */
  legacyPage?: number;
  /** A person sees the notices, so a summary or a hint is welcome. In a log it would be noise. */
  isWatched?: boolean;
}

export interface TextForm {
  /** Undefined if the user named none. */
  page?: number;
  bom: boolean;
  steps: LineSteps;
}

const LOCALE_NAMES = ["ansi", "oem", "console"] as const;

function resolveEncoding(name: string, locale: Locale | undefined, others: string[] = []): NamedEncoding {
  const role = LOCALE_NAMES.find((role) => role === name.toLowerCase().replace(/^default$/, "ansi"));
  if (role && !locale) {
    throw new OptionError(
      `the encoding '${name}' depends on the Windows locale; name that with --locale, such as --locale=de-DE`,
    );
  }
  const encoding = findEncoding(role ? String(locale![role]) : name);
  if (encoding) return encoding;
  if (role) throw new OptionError(`this machine's ${role} code page, ${locale![role]}, is not supported`);
  const prefix = /^(cp|ibm|windows-?)(?=\d)/i.exec(name)?.[0] ?? "";
  const names = [...ENCODINGS.flatMap((entry) => entry.names), ...LOCALE_NAMES, ...others];
  const meant = nearest(name.slice(prefix.length), names)?.replace(/^\d/, `${prefix}$&`);
  const advice = meant ? `did you mean '${meant}'? (--list-encodings shows all)` : "--list-encodings shows all";
  throw new OptionError(`unknown encoding '${name}'; ${advice}`);
}

/** `machine` is the locale to use if the options name none. */
export function resolveDecoding(options: InputOptions, machine?: Locale): Decoding {
  const isLocaleNamed = options.locale !== undefined;
  const locale = options.locale === undefined ? machine : resolveLocale(options.locale);
  const { from = "auto", repair = false } = options;
  const page = from.toLowerCase() === "auto" ? undefined : resolveEncoding(from, locale, ["auto"]).page;
  const errors = oneOf("errors", options.errors, ["escape", "replace", "drop", "translit", "strict"]) ?? "escape";
  return { page, locale, isLocaleNamed, repair, errors, fromEol: oneOf("fromEol", options.fromEol, ["cr"]) };
}

export function resolveTextForm(options: OutputOptions, locale: Locale | undefined): TextForm {
  if (options.to?.toLowerCase() === "same") {
    throw new OptionError("the encoding 'same' needs --in-place or --check; -a keeps a file's encoding by itself");
  }
  const to = options.to === undefined ? undefined : resolveEncoding(options.to, locale);
  if (options.bom && to && !hasBom(to.page)) {
    throw new OptionError(`${describeEncoding(to.page)} has no BOM; leave out --bom`);
  }
  return { page: to?.page, bom: options.bom ?? to?.bom ?? false, steps: resolveSteps(options) };
}
