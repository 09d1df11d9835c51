#!/usr/bin/env node
// Counts down and blinks, in a page of its own, and then leaves the display as it was.
import { mkdir, rmdir, writeFile } from "node:fs/promises";
import { argv } from "node:process";
import { setTimeout as sleep } from "node:timers/promises";

const led = argv[2] ?? "/run/max7219";
const page = `${led}/pages/countdown`;
await mkdir(page, { recursive: true });
await writeFile(`${page}/timeout_ms`, "5000");
for (const count of [3, 2, 1, "GO"]) {
  await writeFile(`${page}/text`, `${count}\n`);
  await writeFile(`${led}/page`, "countdown");
  await sleep(1000);
}
await writeFile(`${page}/blink_ms`, "250");
await sleep(1000);
await rmdir(page);
