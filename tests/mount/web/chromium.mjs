// Drives headless Chromium for chromium.rs and docs/make_pictures.py.
//
// Usage: node chromium.mjs LOCALE
// Each line of the input is a JSON array: the name of one of `commands`, and its arguments. Each is
// answered by a line, {"value": …} or {"error": "…"}. CHROMIUM names the browser, if PATH lacks it.

import { execSync } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";

const require = createRequire(new URL("../../../target/node/", import.meta.url));
const { chromium } = require("playwright-core");

const PROXY_PATH = "/home/led/";
const CONTROL_ROLES = ["button", "checkbox", "combobox", "DisclosureTriangle", "image", "Date", "InputTime",
  "radio", "slider", "switch", "tab", "textbox"];

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
const page = await browser.newPage({
  viewport: { width: 390, height: 844 },
  deviceScaleFactor: 2,
  locale: process.argv[2],
  timezoneId: "UTC",
  reducedMotion: "reduce",
});

/** Exceptions, dialogs and breaches of the content security policy. */
const faults = [];
page.on("pageerror", (error) => faults.push(error.message));
page.on("dialog", (dialog) => {
  faults.push(`a dialog: ${dialog.message()}`);
  dialog.dismiss();
});
await page.exposeFunction("reportFault", (fault) => faults.push(fault));
await page.addInitScript(() => {
  document.addEventListener("securitypolicyviolation", (event) => {
    window.reportFault(`${event.violatedDirective} has blocked ${event.blockedURI}`);
  });

  // Each request's signal is kept, since it tells whether the page has hung up.
  window.requests = [];
  const realFetch = window.fetch;
  window.fetch = (url, options) => {
    window.requests.push({ url, signal: options?.signal });
    return realFetch(url, options);
  };
});

/** A reverse proxy, which serves the address `upstream` under PROXY_PATH and nothing else. */
let upstream = "";
const proxy = http.createServer((request, response) => {
  if (!request.url.startsWith(PROXY_PATH)) {
    faults.push(`${request.url} is outside the proxy's path`);
    response.writeHead(404).end();
    return;
  }
  const url = `http://${upstream}/${request.url.slice(PROXY_PATH.length)}`;
  const options = { method: request.method, headers: request.headers, agent: false };
  const forwarded = http.request(url, options, (reply) => {
    reply.on("error", () => response.destroy());
    reply.pipe(response.writeHead(reply.statusCode, reply.headers));
  });
  forwarded.on("error", () => response.destroy());
  response.on("close", () => forwarded.destroy());
  request.pipe(forwarded);
});

const byRole = (role, name) => page.getByRole(role, { name, exact: true });
// Of several whose labels begin alike, this is the last.
const byLabel = (label) => page.getByLabel(new RegExp(`^\\s*${label}`)).filter({ visible: true }).last();

const commands = {
  open: (url) => page.goto(url).then(() => null),
  reload: () => page.reload().then(() => null),
  click: (role, name) => byRole(role, name).click(),
  clickAt: (selector) => page.locator(selector).click(),
  tapTwice: (name) => byRole("button", name).dblclick({ delay: 80 }),
  clickText: (text) => page.getByText(text).filter({ visible: true }).first().click(),
  clickIcon: (emoji) => page.getByTitle(emoji).click(),
  fill: (label, text) => byLabel(label).fill(text),
  select: (label, option) => byLabel(label).selectOption({ label: option }),
  upload: (label, path) => byLabel(label).setInputFiles(path),
  press: (key) => page.keyboard.press(key),
  type: (text) => page.keyboard.type(text),
  see: (selector, text) => page.locator(selector, { hasText: text }).filter({ visible: true }).first().waitFor(),
  seeNo: (selector) => page.locator(selector).filter({ visible: true }).first().waitFor({ state: "detached" }),
  evaluate: (expression) => page.evaluate(expression),
  screenshot: (path, fullPage) => page.screenshot({ path, fullPage }).then(() => null),
  resize: (width, height) => page.setViewportSize({ width, height }),
  colours: (colorScheme) => page.emulateMedia({ colorScheme }),
  beforeEachLoad: (script) => page.addInitScript(script).then(() => null),
  takeOverTheClock: () => page.clock.install(),
  skipTime: (milliseconds) => page.clock.runFor(milliseconds),
  faults: () => faults,

  async tabTo(role, name) {
    const control = byRole(role, name);
    for (let presses = 0; presses < 80; presses += 1) {
      if (await control.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press("Tab");
    }
    throw new Error("the Tab key does not reach it");
  },

  /** The controls that a screen reader finds now, each as `role: name`. */
  async controls() {
    const session = await page.context().newCDPSession(page);
    const { nodes } = await session.send("Accessibility.getFullAXTree");
    const controls = nodes.filter((node) => !node.ignored && CONTROL_ROLES.includes(node.role.value));
    return controls.map((node) => `${node.role.value}: ${node.name.value.trim()}`);
  },

  /** Points the proxy at a server, and gives the page's address behind it. */
  async proxyTo(address) {
    upstream = address;
    if (!proxy.listening) await once(proxy.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${proxy.address().port}${PROXY_PATH}`;
  },

  /** Whether the drawing of a panel is lit at each of `points`, which are fractions of its size. */
  litAt: (index, points) =>
    page.locator("#leds svg").nth(index).evaluate((svg, points) => {
      const { width, height } = svg.viewBox.baseVal;
      const lit = svg.querySelector(".lit");
      return points.map(([x, y]) => lit.isPointInStroke(new DOMPoint(x * width, y * height)));
    }, points),
};

for await (const line of createInterface({ input: process.stdin })) {
  const [name, ...args] = JSON.parse(line);
  try {
    console.log(JSON.stringify({ value: (await commands[name](...args)) ?? null }));
  } catch (error) {
    const text = await page.locator("body").innerText();
    console.log(JSON.stringify({ error: `${error.message}\n${faults.join("\n")}\nThe page says:\n${text}` }));
  }
}
await browser.close();
process.exit();
