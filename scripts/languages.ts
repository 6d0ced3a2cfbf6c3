/** The languages of the long texts that are measured, by the name in files like `russian.utf8.txt`, with their tags. */
export const TEXT_LANGUAGES = {
  chinese: "zh-CN",
  czech: "cs",
  english: "en",
  french: "fr",
  german: "de",
  greek: "el",
  hebrew: "he",
  japanese: "ja",
  korean: "ko",
  russian: "ru",
  turkish: "tr",
} as const;
