import { type UnzipFileInfo, unzipSync } from "fflate";
import { InputError } from "../../src/errors";
import { checkFileSize, MAX_UNPACKED_BYTES, showMegabytes } from "./limits";

const MAX_ENTRIES = 10_000;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] <= 7;
}

/**
 * The wanted entries of a zip archive, by path. The sizes of all entries are checked before anything is unpacked,
 * and no entry gets more memory than it declares.
 */
export function unzip(
  bytes: Uint8Array,
  wanted: (path: string) => boolean,
  fileName = "the archive",
): Map<string, Uint8Array> {
  checkFileSize(fileName, bytes.length);
  let [entryCount, unpackedBytes] = [0, 0];
  const measure = ({ size, originalSize }: UnzipFileInfo): boolean => {
    unpackedBytes += Math.max(size, originalSize);
    if (++entryCount > MAX_ENTRIES) {
      throw new InputError(`${fileName} holds more than ${MAX_ENTRIES.toLocaleString("en-US")} files, the limit.`);
    }
    if (unpackedBytes > MAX_UNPACKED_BYTES) {
      throw new InputError(
        `${fileName} unpacks to more than ${showMegabytes(MAX_UNPACKED_BYTES)}, which is the limit. ` +
          "Save only the table that is needed, or save it as CSV.",
      );
    }
    // Packing adds at most a few bytes in a thousand, so such an entry understates its size.
    if (size > originalSize * 1.01 + 1024) throw new Error("an entry's sizes disagree");
    return false;
  };
  try {
    unzipSync(bytes, { filter: measure });
    return new Map(Object.entries(unzipSync(bytes, { filter: ({ name }) => wanted(name) })));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw damaged(fileName, error);
  }
}

export function damaged(fileName: string, cause?: unknown): InputError {
  return new InputError(`${fileName} is damaged or incomplete. Download or save it again.`, { cause });
}
