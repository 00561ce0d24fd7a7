import { blocklyScript, TESTED_MAJOR } from './blockly-versions';
import { launchChromium } from './chromium';
import { serve } from './cli';
import { traderOn } from './trader';

/** Milliseconds to wait for anything. */
const PATIENCE = Number(process.env.PATIENCE ?? 20_000);

let browser;
const servers = new Map();
const contexts = [];
/** Uncaught errors, policy violations and requests to other hosts. Any of them fails the test. */
const faults = [];

beforeAll(async () => (browser = await launchChromium()));
afterEach(async () => {
  for (const context of contexts.splice(0)) await context.close();
  expect(faults.splice(0)).toEqual([]);
});
afterAll(async () => {
  for (const server of servers.values()) (await server).stop();
  await browser.close();
});

/** The address of a `serve` with these arguments. */
export async function served(...args) {
  if (!servers.has(String(args))) servers.set(String(args), serve(args));
  return (await servers.get(String(args))).url;
}

/** A browser profile of its own, with empty storage. */
export async function newProfile(options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  context.setDefaultTimeout(PATIENCE);
  context.on('weberror', (error) => faults.push(error.error().stack));
  context.on(
    'console',
    (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()),
  );
  context.on(
    'request',
    (request) => /^https?:\/\/(?!127\.0\.0\.1)/.test(request.url()) && faults.push(request.url()),
  );
  if (TESTED_MAJOR !== 12)
    await context.route('**/blockly.js', (route) =>
      route.fulfill({ body: blocklyScript(), contentType: 'text/javascript; charset=utf-8' }),
    );
  contexts.push(context);
  return context;
}

export async function untilReady(page) {
  await page.locator('.sb-canvas .blocklyBlock').first().waitFor();
  const trader = traderOn(page);
  await trader.frames();
  return trader;
}

/** The editor in a new tab. */
export async function openEditor({ url = undefined, profile = undefined, source = undefined } = {}) {
  const page = await (profile ?? (await newProfile())).newPage();
  await page.goto(url ?? (await served()));
  const trader = await untilReady(page);
  if (source) await trader.load(source);
  return trader;
}

/** Retries an assertion until it holds. */
export async function eventually(assertion) {
  for (const deadline = Date.now() + PATIENCE; ; await new Promise((resolve) => setTimeout(resolve, 50))) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export const expectText = (locator, pattern) =>
  eventually(async () =>
    expect((await locator.allTextContents()).join('\n').replaceAll('\u00a0', ' ')).toMatch(pattern),
  );
export const expectCount = (locator, count) =>
  eventually(async () => expect(await locator.count()).toBe(count));
export const expectCode = (trader, label, code) =>
  eventually(async () => {
    // Without a real click, so that the focus stays where the test has it.
    const showCode = (button) => button.getAttribute('aria-pressed') === 'true' || button.click();
    await trader.page.locator('.sb-code-tools button', { hasText: /^Code$/ }).evaluate(showCode);
    expect(await trader.codeBox(label).inputValue()).toBe(code);
  });
