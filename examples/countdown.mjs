#!/usr/bin/env node
// Counts down and blinks, in a page of its own, and then leaves the display as it was.
import { mkdir, rmdir, writeFile } from "node:fs/promises";
import { argv } from "node:process";
import { setTimeout as sleep } from "node:timers/promises";

const page = `${argv[2] ?? "/run/max7219"}/pages/countdown`;
await mkdir(page, { recursive: true });
await writeFile(`${page}/priority`, "high");
await writeFile(`${page}/timeout_ms`, "2000");
await writeFile(`${page}/timer`, "3s\n");
await sleep(5000);
await rmdir(page);
