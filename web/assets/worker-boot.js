// Starts the worker. The page hears of a thrown error but not of a rejected promise, so one becomes the other.

/* global importScripts, wasm_bindgen */
importScripts("worker.js");
wasm_bindgen({ module_or_path: "worker_bg.wasm" }).catch(reportError);
