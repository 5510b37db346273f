import { describe, expect, test } from 'bun:test';
import { usePlaces } from '../support/processes.ts';
import { RUNTIMES, useProject } from '../support/project.ts';
import { startProgram } from '../support/serve.ts';

const newPlace = usePlaces();
const project = useProject();

/** Starts a script that launches a browser, and runs its ending once the test has seen the processes. */
async function startScript(runtime, api, ending, place = newPlace()) {
  const path = project.write(`
    import { once } from 'node:events';
    import { ${api} } from 'vibium';
    const vibe = await ${api}.launch({ headless: true });
    console.log('launched');
    await once(process.stdin.resume(), 'end');
    ${ending}
  `);
  const script = startProgram([runtime, path], { env: place.env, detached: true });
  await script.says(/launched/);
  const pids = await place.watch(script.child.pid);
  script.child.stdin.end();
  return { ...script, ...pids, place };
}

const BLOCK = `console.log('waiting'); await vibe.find('#never', { timeout: 0 });`;
const REPORT = `try { ${BLOCK} } catch (error) { console.log(error.name, error.message); }`;

describe.each(RUNTIMES)('on %s', (_, runtime) => {
  describe.each(['browser', 'browserSync'])('%s leaves nothing', (api) => {
    test('when the script forgets quit, and it exits by itself', async () => {
      await using script = await startScript(runtime, api, `console.log(await vibe.evaluate('6 * 7'));`);
      expect(await script.child.exited).toBe(0);
      await script.says(/42/);
      await script.place.expectNothing();
    });

    test('when the script is killed in a call', async () => {
      await using script = await startScript(runtime, api, BLOCK);
      await script.says(/waiting/);
      script.child.kill('SIGKILL');
      await script.place.expectNothing();
    });
  });
});

describe('the client leaves nothing', () => {
  test('by the time that quit resolves', async () => {
    const ending = `await vibe.quit(); console.log('quit'); setInterval(() => {}, 1000);`;
    await using script = await startScript('node', 'browser', ending);
    await script.says(/quit/);
    expect(script.place.files()).toEqual([]);
    await script.place.expectNothing({ but: [script.child.pid] });
  });

  test.each([
    ['an uncaught error', `throw new Error('Oops');`, 1],
    ['process.exit', 'process.exit(7);', 7],
  ])('after %s', async (_, ending, code) => {
    await using script = await startScript('node', 'browser', ending);
    expect(await script.child.exited).toBe(code);
    await script.place.expectNothing();
  });

  test.each([
    ['SIGINT', 'browserSync'],
    ['SIGTERM', 'browser'],
  ])('after %s, which still ends a script that waits in %s', async (signal, api) => {
    await using script = await startScript('node', api, BLOCK);
    await script.says(/waiting/);
    script.child.kill(signal);
    await script.child.exited;
    expect(script.child.signalCode).toBe(signal);
    await script.place.expectNothing();
  });

  test('after Ctrl+C, whose handler can still use the browser', async () => {
    const ending = `process.on('SIGINT', async () => process.exit(await vibe.evaluate('6 * 7'))); ${BLOCK}`;
    await using script = await startScript('node', 'browser', ending);
    await script.says(/waiting/);
    // A terminal signals the whole process group.
    process.kill(-script.child.pid, 'SIGINT');
    expect(await script.child.exited).toBe(42);
    await script.place.expectNothing();
  });
});

describe.each(['browser', 'browserSync'])('a waiting call of %s fails', (api) => {
  test('with ConnectionError when the binary is killed, and no process remains', async () => {
    await using script = await startScript('node', api, REPORT);
    await script.says(/waiting/);
    process.kill(script.clicker, 'SIGKILL');
    await script.says(/ConnectionError The connection to clicker was lost/);
    expect(await script.child.exited).toBe(0);
    await script.place.expectNoProcesses();
  });

  test('with BrowserCrashedError when the browser dies, as do later calls, and quit still works', async () => {
    const ending = `${REPORT} try { await vibe.title(); } catch ({ name }) { console.log('then', name); } await vibe.quit();`;
    await using script = await startScript('node', api, ending);
    await script.says(/waiting/);
    process.kill(script.browser, 'SIGKILL');
    await script.says(/BrowserCrashedError .*SIGKILL.*\nthen BrowserCrashedError/);
    expect(await script.child.exited).toBe(0);
    await script.place.expectNothing();
  });
});

describe.each(RUNTIMES)('on %s, a sync call fails and nothing is left', (_, runtime) => {
  test.each([
    ['before it', `await worker.terminate(); vibe.title();`],
    ['in it', `vibe.waitForEvent('popup', { timeout: 0, trigger: () => void worker.terminate() });`],
  ])('when the worker is ended %s', async (_, act) => {
    const place = newPlace();
    const path = project.write(`
      import { once } from 'node:events';
      import { browserSync } from 'vibium';
      const created = once(process, 'worker');
      const vibe = browserSync.launch({ headless: true });
      const [worker] = await created;
      console.log('launched');
      await once(process.stdin.resume(), 'end');
      try { ${act} } catch (error) { console.log(error.name, error.message); }
      setInterval(() => {}, 1000);
    `);
    await using script = startProgram([runtime, path], { env: place.env });
    await script.says(/launched/);
    await place.watch(script.child.pid);
    script.child.stdin.end();
    await script.says(/ConnectionError The worker thread .* has died/);
    await place.expectNothing({ but: [script.child.pid] });
  });
});
