import { findOrInstallChromium } from "./chromium";

/** Installs a browser before any test file starts, so that two files never try at once. */
export default function setUp(): void {
  findOrInstallChromium();
}
