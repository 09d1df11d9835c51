#!/usr/bin/env node
// Counts down, and then blinks.
import { writeFile } from "node:fs/promises";
import { argv } from "node:process";
import { setTimeout as sleep } from "node:timers/promises";

const led = argv[2] ?? "/run/max7219";
for (const count of [3, 2, 1]) {
  await writeFile(`${led}/text`, `${count}\n`);
  await sleep(1000);
}
await writeFile(`${led}/text`, "GO\n");
await writeFile(`${led}/blink_ms`, "250");
