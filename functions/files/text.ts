import { InputError } from "../../src/errors";

/** The code pages that a user can choose for a file that does not state its own. */
export const CODE_PAGES = {
  "windows-1252": "Western European (Windows)",
  "windows-1250": "Central European (Windows)",
  "windows-1251": "Cyrillic (Windows)",
  "windows-1253": "Greek (Windows)",
  "windows-1254": "Turkish (Windows)",
  "windows-1255": "Hebrew (Windows)",
  "windows-1256": "Arabic (Windows)",
  "windows-1257": "Baltic (Windows)",
  macintosh: "Western European (Mac)",
  shift_jis: "Japanese",
  gbk: "Chinese, simplified",
  big5: "Chinese, traditional",
  "euc-kr": "Korean",
} as const;
export type CodePage = keyof typeof CODE_PAGES;

/** The file is in a code page that cannot be told from its bytes. */
export class UnknownCodePageError extends InputError {}

export interface DecodedText {
  readonly text: string;
  /** Present when the file is not Unicode. */
  readonly codePage?: CodePage;
}

const BYTES_SNIFFED = 2000;
/** Western text has an accent here and there; other scripts, read as Western, give runs of them. */
const NOT_WESTERN = /[^\0-\x7f]{4}|[\x80-\x9f]/;

/** Text from UTF-8 or UTF-16, with or without a byte-order mark, or else from a code page. */
export function decodeText(bytes: Uint8Array, fileName = "the file", codePage?: CodePage): DecodedText {
  const unicode = decode(bytes, utf16Order(bytes) ?? "utf-8");
  if (unicode === undefined && !codePage) refuseMixed(bytes, fileName);
  const text = unicode ?? decode(bytes, codePage ?? "windows-1252");
  if (text?.includes("\0")) {
    throw new InputError(`${fileName} is not text in UTF-8, UTF-16 or a code page. Save it as CSV UTF-8 or as .xlsx.`);
  }
  if (unicode !== undefined) return { text: unicode };
  if (text !== undefined && (codePage || !NOT_WESTERN.test(text)))
    return { text, codePage: codePage ?? "windows-1252" };
  throw new UnknownCodePageError(
    `${fileName} is neither Unicode nor ${CODE_PAGES[codePage ?? "windows-1252"]} text, so its names would be ` +
      "garbled. Save it as CSV UTF-8, or choose its encoding.",
  );
}

/** UTF-8 with a stray byte, read in a code page, would have every accent garbled. */
function refuseMixed(bytes: Uint8Array, fileName: string): void {
  const text = new TextDecoder().decode(bytes);
  const [faults, accents] = [/\ufffd/g, /[^\0-\x7f\ufffd]/g].map(
    (pattern) => text.length - text.replace(pattern, "").length,
  );
  if (accents < faults) return;
  const line = text.slice(0, text.indexOf("\ufffd")).split(/\r\n?|\n/).length;
  throw new UnknownCodePageError(
    `${fileName} looks like UTF-8, but line ${line} has a character in another encoding. Type that character ` +
      "again, or choose the file's encoding.",
  );
}

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    // Streaming avoids a shortcut in some versions of Node that reads Windows-1252 as Latin-1 and loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** By the byte-order mark or, without one, by which half of each pair is mostly zero. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, BYTES_SNIFFED);
  const mostlyZero = (half: number): boolean =>
    start.filter((byte, index) => byte === 0 && index % 2 === half).length > start.length / 4;
  return mostlyZero(1) ? "utf-16le" : mostlyZero(0) ? "utf-16be" : undefined;
}
