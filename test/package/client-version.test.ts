import { expect, test } from 'bun:test';
import { version } from '../../package.json';
import { failureOf, useBrowser } from '../support/browser.ts';

const { vibe } = useBrowser();

test('the binary refuses a client of another major version, and names both', async () => {
  const error = await failureOf(vibe().send('vibium:hello', { version: '99.0.0' }));
  expect(error.message).toContain(`client is version 99.0.0, and the clicker binary is ${version}`);
});
