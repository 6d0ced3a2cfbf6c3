/** Looks up the names in text options, and compiles their patterns. The types of the values are already right. */

import { type Locale, resolveLocale } from "../encodings/locales.ts";
import { describeEncoding, ENCODINGS, findEncoding, hasBom, type NamedEncoding } from "../encodings/names.ts";
import { OptionError } from "../errors.ts";
import { Hints, is_time_format } from "../wasm.ts";
import { nearest } from "../words.ts";
import type { InputOptions, OutputOptions, Patterns, StepOptions } from "./given.ts";
import type { Decoding, LineSteps, TextForm } from "./resolved.ts";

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
  const { from = "auto", repair = false, errors = "escape", fromEol } = options;
  const locale = options.locale === undefined ? machine : resolveLocale(options.locale);
  const page = from.toLowerCase() === "auto" ? undefined : resolveEncoding(from, locale, ["auto"]).page;
  return { page, locale, isLocaleNamed: options.locale !== undefined, repair, errors, fromEol };
}

function checkTimeFormat(format: string): void {
  if (is_time_format(format)) return;
  const meant = nearest(format, ["iso", "utc", "elapsed", "delta"]);
  const advice = format.includes("%")
    ? "it is no strftime pattern"
    : meant
    ? `did you mean '${meant}'?`
    : "give iso, utc, elapsed, delta or a strftime pattern";
  throw new OptionError(`invalid time format '${format}'; ${advice}`);
}

/**
 * Signs that other tools let one escape for no effect, and that the `u` flag does not. `\<`, `\>` and `` \` `` stay
 * errors: grep gives them a meaning, so taking them literally would select the wrong lines in silence.
 */
const NEEDLESSLY_ESCAPED = /[-!"#%&',:;=@_~ \P{ASCII}]/u;

function withoutNeedlessEscapes(source: string): string {
  const asCodePoint = (sign: string): string => `\\u{${sign.codePointAt(0)!.toString(16)}}`;
  return source.replace(/\\(.)/gsu, (escape, sign) => NEEDLESSLY_ESCAPED.test(sign) ? asCodePoint(sign) : escape);
}

function compilePattern(pattern: string | RegExp, ignoreCase: boolean): RegExp {
  if (typeof pattern !== "string") {
    // A global or sticky pattern would carry its position from line to line.
    return new RegExp(pattern, pattern.flags.replace(/[giy]/g, "") + (ignoreCase || pattern.ignoreCase ? "i" : ""));
  }
  const source = pattern.replace(/^\(\?i\)/, "");
  try {
    return new RegExp(withoutNeedlessEscapes(source), ignoreCase || source !== pattern ? "iu" : "u");
  } catch (cause) {
    const reason = (cause as Error).message.split(": ").at(-1)!.toLowerCase();
    throw new OptionError(`invalid regular expression '${pattern}': ${reason}`, { cause });
  }
}

function resolveSteps({ plain, match, exclude, ignoreCase, dropBlank, timestamp, eol }: StepOptions): LineSteps {
  const compiled = (patterns: Patterns | undefined): RegExp[] | undefined =>
    patterns === undefined ? undefined : [patterns].flat().map((pattern) => compilePattern(pattern, !!ignoreCase));
  if (timestamp !== undefined) checkTimeFormat(timestamp);
  const steps = { plain, match: compiled(match), exclude: compiled(exclude), dropBlank, timestamp, eol };
  return Object.fromEntries(Object.entries(steps).filter(([, value]) => value));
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

/** What is known of an input before its first byte, as the core takes it. */
export function hints(decoding: Partial<Decoding>, declared?: number): Hints {
  const { locale, saved, legacyPage, neighbours, isSkimmed } = decoding;
  const pages = new Uint16Array(locale ? [locale.ansi, locale.oem, locale.console] : []);
  const made = new Hints(locale?.language ?? "", pages, !!saved, declared, legacyPage, !!isSkimmed);
  neighbours?.forEach((count, page) => made.add_neighbours(page, count));
  return made;
}
