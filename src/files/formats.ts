/** The kinds of file whose readers expect an encoding that no declaration in the file names. */

export interface Format {
  file: RegExp;
  /** Without a BOM, it is read in the machine's ANSI page. */
  needsBom?: boolean;
  /** Why it is to stay in UTF-16, if it is in that. */
  keepsUtf16?: string;
  /** Why it is to stay in a code page, if it is in one. `head` is the start of its text. */
  keepsPage?(head: string): string | false;
}

const FORMATS: Format[] = [
  { file: /\.ps[md]?1$/i, needsBom: true },
  { file: /\.(bat|cmd)$/i, keepsPage: () => "cmd reads a batch file in the console's code page" },
  {
    file: /\.reg$/i,
    keepsUtf16: "a registry file in UTF-16, as regedit wants it",
    keepsPage: (head) => head.startsWith("REGEDIT4") && "regedit reads this format in the ANSI code page",
  },
  {
    file: /\.rc2?$/i,
    keepsUtf16: "a resource script in UTF-16, as Visual Studio wants it",
    keepsPage: (head) =>
      /\b(STRINGTABLE|DIALOG(EX)?|MENUITEM|VERSIONINFO)\b/.test(head) && !head.includes("code_page") &&
      "a resource script with no #pragma code_page is read in the ANSI code page",
  },
];

export function formatOf(file: string): Format | undefined {
  return FORMATS.find((format) => format.file.test(file));
}
