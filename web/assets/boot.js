// Starts the app, and says so if it cannot start or stops: a dead wasm module cannot speak for itself.

import { keepForOffline, switchToNewVersion } from "./updates.js";

/** @param {string} text */
function report(text) {
  const message = document.createElement("p");
  message.className = "fatal";
  message.setAttribute("role", "alert");
  message.textContent = text;
  document.body.append(message);
}

/** @param {ErrorEvent} event */
function reportCrash(event) {
  if (!(event.error instanceof WebAssembly.RuntimeError)) return;
  removeEventListener("error", reportCrash);
  report("Diskloupe has stopped because of a bug. Your image file is untouched. Reload the page to start again.");
}

addEventListener("error", reportCrash);

async function start() {
  /** @type {{default: () => Promise<unknown>}} */
  const app = await import(new URL("app.js", import.meta.url).href);
  await app.default();
  keepForOffline();
}

try {
  if (await switchToNewVersion().catch(() => false)) location.reload();
  else await start();
} catch (error) {
  report(`Diskloupe could not start (${error}). Check your connection, then reload the page.`);
}
document.getElementById("loading")?.remove();
