/** The ways in which a file names its own encoding. */

import { findEncoding } from "./names.ts";

export interface DeclarationKind {
  /** What a message calls it. */
  what: string;
  /** Matches up to the name of the encoding. */
  lead: RegExp;
  /** It may stand anywhere in a file, and not only near the start. */
  isAnywhere?: boolean;
  /** In other files it is a quotation. Either the start of the text or the file's name must fit. */
  within?: { start: RegExp; file: RegExp };
  /**
   * How its readers spell a code page: `windows-1252`, `cp1252` or `1252`. Without this it is never edited,
   * because it also decides what a database stores or what a program prints.
   */
  spelling?: "web" | "cp" | "number";
  /** It may describe other text than the file's own, such as a script's output, so it only earns a warning. */
  isIndirect?: boolean;
}

const MARKUP = { start: /^\s*</, file: /\.([sxp]?html?|php\d?|as[pc]x?|jspx?|cfm|tpl|tmpl|inc|erb|twig|vm|ftl)$/i };

const KINDS: DeclarationKind[] = [
  { what: "XML declaration", lead: /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']/, spelling: "web" },
  {
    what: "meta charset",
    lead: /<meta\s(?:[^<>]*?[\s"';])?charset\s*=\s*\\?["']?\s*/,
    isAnywhere: true,
    within: MARKUP,
    spelling: "web",
  },
  // The lookbehind stands last. Tried at every character, it would take quadratic time.
  { what: "page directive", lead: /(?:pageEncoding\s*=\s*["']|charset=)(?<=<%@\s*page\s[^>]{0,999})/, spelling: "web" },
  { what: "@charset", lead: /^@charset\s+["']/, spelling: "web" },
  // Python, Ruby and Emacs look at the first two lines.
  { what: "coding comment", lead: /^(?:.*\r?\n)??(?:[ \t\f]*#|.*?-\*-).*?coding ?[:=][ \t]*/, spelling: "cp" },
  { what: "gettext charset", lead: /(?<!.)msgid ""\s+msgstr\s+(?:".*[\r\n]+)*?".*?charset=/, spelling: "cp" },
  { what: "encoding command", lead: /(?<!.)(?:=|[ \t]*script)encoding[ \t]+/, isAnywhere: true, spelling: "cp" },
  { what: "modeline", lead: /\svim?:.{0,200}?\b(?:fileencoding|fenc)=/, isAnywhere: true, spelling: "cp" },
  { what: "local variable", lead: /Local Variables:[^]{0,500}?\scoding:[ \t]*/, isAnywhere: true, spelling: "cp" },
  {
    what: "#pragma code_page",
    lead: /(?<!.)[ \t]*#\s*pragma\s+code_page\s*\(\s*/,
    isAnywhere: true,
    spelling: "number",
  },
  { what: "SET NAMES", lead: /(?:(?<!.)[ \t]*|\/\*!\d+ |; *|\(\s*["'])SET\s+NAMES\s+["'`]?/, isAnywhere: true },
  { what: "client_encoding", lead: /(?<!.)[ \t]*SET\s+client_encoding\s*(?:=|TO)\s*'?/, isAnywhere: true },
  {
    what: "inputenc",
    lead: /\\(?:usepackage|RequirePackage)(?<!%.*)\s*\[(?=[^\]]*\]\s*\{inputen[cx]\})(?:[^\]]*,)?\s*/,
  },
  { what: "LanguageCodePage", lead: /(?<!.)(?:\w+\.)?LanguageCodePage\s*=\s*/ },
  { what: "Content-Type", lead: /Content-Type["':, ]+text\/\w+;\s*charset="?/, isAnywhere: true, isIndirect: true },
];

/** Every declaration holds one of these, and few other files do. */
const GATE = /coding|charset|code_?page|set\s+names|inputen|fenc=/i;
let patterns: RegExp[] | undefined;
/** Names from MySQL and LaTeX. */
const ALIASES = new Map([["ansinew", "1252"], ["applemac", "mac"], ["macce", "mac-ce"], ["eucjpms", "euc-jp"]]);
/** A call takes only so many arguments. */
const MOST_ARGUMENTS = 8192;

export interface Declaration {
  kind: DeclarationKind;
  /** As the file spells it. */
  name: string;
  /** Of the name. */
  index: number;
  page: number;
}

/** One character for each byte, so that patterns can search text in any encoding that extends ASCII. */
export function byteString(bytes: Uint8Array): string {
  // Making a TextDecoder takes longer than this does for a small file.
  let text = "";
  for (let at = 0; at < bytes.length; at += MOST_ARGUMENTS) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + MOST_ARGUMENTS));
  }
  return text;
}

function pageNamed(name: string): number | undefined {
  const usual = name.replace(/^(utf-?8)(mb\d|x)$/i, "$1").replace(/^iso-(?=latin)/i, "");
  return findEncoding(ALIASES.get(name.toLowerCase()) ?? usual)?.page;
}

/** The kinds that count in a file that starts with `head`. */
export function kindsFor(head: string, file = ""): DeclarationKind[] {
  return KINDS.filter(({ within }) => !within || within.start.test(head) || within.file.test(file));
}

/** Those that name an encoding which tee knows, in their order in `text`. */
export function declarationsIn(text: string, kinds: DeclarationKind[]): Declaration[] {
  if (!GATE.test(text)) return [];
  patterns ??= KINDS.map(({ lead }) => new RegExp(`${lead.source}(\\w(?:[\\w.-]*\\w)?)`, "gi"));
  return kinds.flatMap((kind) =>
    [...text.matchAll(patterns![KINDS.indexOf(kind)]!)].flatMap(({ 0: whole, 1: word, index }) => {
      // Emacs adds the line ends to the name.
      const name = word!.replace(/-(unix|dos|mac)$/i, "");
      const page = pageNamed(name);
      return page === undefined ? [] : [{ kind, name, index: index + whole.length - word!.length, page }];
    })
  ).sort((a, b) => a.index - b.index);
}

/** The encoding that a file says it is in, given its first bytes. The claim may be false. */
export function declaredPage(head: Uint8Array): number | undefined {
  const text = byteString(head);
  return declarationsIn(text, kindsFor(text).filter(({ isIndirect }) => !isIndirect))[0]?.page;
}
