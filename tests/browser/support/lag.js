// A worker that is slow to answer, as it is on a remote disk or a busy machine.

import { expect } from "@playwright/test";

/** Runs in the page. Each request takes `lag` milliseconds to reach the worker, and none does while `heldRequests` is a list. */
export function delayRequests(lag) {
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (...request) {
    const deliver = () => post.apply(this, request);
    const send = lag ? () => setTimeout(deliver, lag) : deliver;
    if (self.heldRequests) self.heldRequests.push(send);
    else send();
  };
}

/** Holds back what is asked during `work`, which is given a function that lets so many requests pass. */
export async function withSilentWorker(page, work) {
  await page.evaluate(() => (self.heldRequests = []));
  await work(async (count) => {
    const waiting = () => expect.poll(() => page.evaluate(() => self.heldRequests.length)).toBeGreaterThan(0);
    for (await waiting(); count > 0; count--) {
      await page.evaluate(() => self.heldRequests.shift()());
      await waiting();
    }
  });
  await page.evaluate(() => {
    self.heldRequests.forEach((send) => send());
    delete self.heldRequests;
  });
}
