// The only use of this archived package. It loads with the diagnostics page and nowhere else.
import { Utilities } from "@microsoft/office-js-helpers";

const PLATFORMS: Record<string, string> = { PC: "Windows", MAC: "Mac", IOS: "iPad", OFFICE_ONLINE: "Web" };

export function detectHost(): { host: string; platform: string } {
  const { host, platform } = Utilities;
  return { host: host === "EXCEL" ? "Excel" : "Playground", platform: PLATFORMS[platform] ?? "Browser" };
}

/** Writes an error to the console with its stack and, for an Office.js error, the statement that failed. */
export function logError(error: unknown): void {
  Utilities.log(error instanceof Error ? (error.cause instanceof Error ? error.cause : error) : String(error));
}
