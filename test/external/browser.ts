/** Debian's Chromium, with a watch on everything that a page must not do. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { tagbus } from './command.js';

export function launchBrowser() {
  const executablePath = process.env
    .PATH!.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  if (executablePath === undefined) throw new Error('chromium is missing: install the Debian package chromium.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** `faults` gathers console errors, exceptions, dialogs, breaches of the policy, and any request but the page's own. */
export async function visit(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(30_000);
  const faults = [];
  context.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  context.on('weberror', (error) => faults.push(String(error.error())));
  context.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  context.on('request', (request) => {
    const [address] = request.url().split('#');
    if (address !== url.split('#')[0] && !/^(blob|data):/.test(address)) faults.push(`request: ${address}`);
  });
  await page.addInitScript(
    "addEventListener('securitypolicyviolation', (event) => console.error(event.violatedDirective))",
  );
  await page.goto(url);
  return { page, faults };
}

export async function json(...words) {
  const { stdout, stderr } = await tagbus(...words, '--json');
  return stdout === '' ? expect.fail(stderr) : JSON.parse(stdout);
}

export const count = (number) => number.toLocaleString('en-US');
export const shows = (locator, text) => expect.poll(() => locator.innerText(), { timeout: 30_000 }).toContain(text);
export const rowsOf = (table) =>
  table.locator('tbody tr').evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
