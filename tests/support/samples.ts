/** Console messages written for these tests. The model was not trained on them. */

import { encode } from "../../scripts/convert.ts";

export const inPage = (text: string, page: number) => encode(text, page)!;

export const SAMPLES: Record<string, { pages: number[]; lines: string[] }> = {
  de: {
    pages: [1252, 850],
    lines: [
      "Die Größe der Datei ist ungültig.",
      "Möchten Sie den Vorgang später wiederholen?",
      "Zugriff für diesen Schlüssel verweigert.",
    ],
  },
  fr: {
    pages: [1252, 850, 863],
    lines: [
      "Le fichier spécifié est déjà ouvert.",
      "La tâche a été arrêtée après un délai.",
      "Accès refusé à ce répertoire.",
    ],
  },
  pt: {
    pages: [1252, 850, 860],
    lines: ["A operação não pôde ser concluída.", "O diretório já existe.", "Configuração inválida na conexão."],
  },
  da: {
    pages: [1252, 850, 865],
    lines: [
      "Filen blev ikke fundet på drevet.",
      "Prøv igen, når netværket er tilgængeligt.",
      "Handlingen er gennemført.",
    ],
  },
  is: {
    pages: [1252, 861],
    lines: ["Ekki tókst að opna skrána.", "Aðgerðin er ekki leyfð á þessu drifi.", "Þjónninn svarar ekki."],
  },
  pl: {
    pages: [1250, 852],
    lines: ["Nie można odnaleźć określonej ścieżki.", "Połączenie zostało zamknięte.", "Wystąpił błąd podczas zapisu."],
  },
  cs: {
    pages: [1250, 852],
    lines: ["Systém nemůže nalézt uvedený soubor.", "Přístup byl odepřen.", "Operace byla úspěšně dokončena."],
  },
  tr: {
    pages: [1254, 857],
    lines: ["Belirtilen dosya bulunamıyor.", "Bağlantı başarıyla kapatıldı.", "İşlem için yeterli bellek yok."],
  },
  lt: {
    pages: [1257, 775],
    lines: ["Nepavyko įrašyti failo į aplanką.", "Ryšys su serveriu nutrūko.", "Prieiga uždrausta šiam vartotojui."],
  },
  ru: {
    pages: [1251, 866, 855],
    lines: ["Не удаётся найти указанный файл.", "Соединение закрыто удалённым узлом.", "Операция успешно завершена."],
  },
  el: {
    pages: [1253, 737, 869],
    lines: ["Το αρχείο δεν βρέθηκε στον φάκελο.", "Η σύνδεση τερματίστηκε.", "Δεν επιτρέπεται η πρόσβαση."],
  },
  he: { pages: [1255, 862], lines: ["הקובץ לא נמצא בתיקייה.", "החיבור לשרת נסגר.", "הפעולה הושלמה בהצלחה."] },
  ar: {
    pages: [1256, 720],
    lines: ["تعذر العثور على الملف المحدد.", "تم إغلاق الاتصال بالخادم.", "اكتملت العملية بنجاح."],
  },
  th: { pages: [874], lines: ["ไม่พบไฟล์ที่ระบุ", "การเชื่อมต่อถูกปิดแล้ว", "ดำเนินการเสร็จสมบูรณ์"] },
  vi: {
    pages: [1258],
    lines: ["Không ti\u0300m thâ\u0301y tê\u0323p.", "Kê\u0301t nô\u0301i đa\u0303 bi\u0323 đóng."],
  },
  ja: {
    pages: [932, 51932],
    lines: ["指定されたファイルが見つかりません。", "接続は閉じられました。", "操作は正常に終了しました。"],
  },
  ko: { pages: [949], lines: ["지정된 파일을 찾을 수 없습니다.", "연결이 닫혔습니다.", "작업을 완료했습니다."] },
  "zh-CN": { pages: [936, 54936], lines: ["系统找不到指定的文件。", "上一个连接已关闭。", "操作成功完成。"] },
  "zh-TW": { pages: [950], lines: ["系統找不到指定的檔案。", "連線已經關閉。", "作業順利完成。"] },
};

/** The pages from outside Windows in which each language is found. */
export const RARE_PAGES: Record<string, number[]> = {
  de: [28605, 10000],
  fr: [28591, 10000],
  pl: [28592, 10029, 28606],
  cs: [28592, 10029],
  tr: [28599, 28593],
  lt: [28603, 28594, 28600],
  ru: [20866, 21866, 28595, 10007],
  el: [28597],
  he: [28598],
  ar: [28596],
  th: [28601],
  ja: [50220],
};

export const paragraph = (language: string) => SAMPLES[language]!.lines.map((line) => `${line}\r\n`).join("");
