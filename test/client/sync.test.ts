import { beforeAll, describe, expect, test } from 'bun:test';
import { run } from '../support/clicker.ts';
import { RUNTIMES, useProject } from '../support/project.ts';
import { startSite } from '../support/site.ts';

const project = useProject();
const url = startSite().serve(`<li>One</li><li>Two</li>
  <button id="ask" onclick="document.title = prompt('Name?')">Ask</button>
  <button id="open" onclick="window.open('about:blank')">Open</button>`);

function thrownBy(act) {
  try {
    act();
  } catch (error) {
    return error;
  }
}

/** Each behaviour, as a function that runs in the user's script, and what it must give. */
const CASES = {
  'a listener answers a dialog while the click that opened it blocks': [
    (vibe) => {
      vibe.once('dialog', (dialog) => dialog.accept(`${dialog.message()} Ada`));
      vibe.find('#ask').click();
      return vibe.title();
    },
    'Name? Ada',
  ],
  'off removes a listener, and on chains': [
    (vibe) => {
      const listener = (dialog) => dialog.accept('Heard');
      const isChained = vibe.on('dialog', listener).off('dialog', listener) === vibe;
      vibe.find('#ask').click();
      return [isChained, vibe.title()];
    },
    [true, 'null'],
  ],
  'a trigger makes calls of its own, may return anything, and a page is one object': [
    (vibe) => {
      const trigger = () => vibe.find('#open').click() ?? { uncloneable: Symbol('by chance') };
      const popup = vibe.waitForEvent('popup', { trigger });
      const places = vibe.pages().map((page) => [vibe, popup].indexOf(page));
      popup.close();
      return places;
    },
    [0, 1],
  ],
  'what a trigger throws comes out as it is': [
    (vibe) => {
      const mine = new RangeError('Mine');
      const trigger = () => {
        throw mine;
      };
      return thrownBy(() => vibe.waitForEvent('download', { trigger })) === mine;
    },
    true,
  ],
  'a listener runs between calls too': [
    (vibe) =>
      new Promise((resolve) => {
        const keepAlive = setInterval(() => {}, 1000);
        vibe.once('dialog', (dialog) => {
          clearInterval(keepAlive);
          resolve(dialog.message());
          dialog.dismiss();
        });
        vibe.evaluate('void setTimeout(alert, 200, "Later")');
      }),
    'Later',
  ],
  'a function goes to the page as source, and values keep their types': [
    (vibe) => {
      const [big, date, map] = vibe.evaluate((a, b) => [a + 1n, b, new Map([[1, Number.NaN]])], 1n, new Date(5));
      return [`${typeof big} ${big}`, date.getTime(), `${map.get(1)}`];
    },
    ['bigint 2', 5, 'NaN'],
  ],
  'elements come in lists, with their fields': [
    (vibe) => vibe.findAll('li').map((item) => [item.info.text, item.evaluate((node) => node.localName)]),
    [
      ['One', 'li'],
      ['Two', 'li'],
    ],
  ],
  'an argument that cannot cross threads is refused, and the next call works': [
    (vibe) => [thrownBy(() => vibe.evaluate((value) => value, Symbol('no'))).name, vibe.evaluate('6 * 7')],
    ['InvalidArgumentError', 42],
  ],
  'an error keeps its code and its selector': [
    (vibe) => {
      const { code, selector } = thrownBy(() => vibe.find('a['));
      return [code, selector];
    },
    ['invalid selector', 'a['],
  ],
  'an error in a callback points at the callback': [
    (vibe) => {
      let error;
      function myTrigger() {
        try {
          vibe.find('a[');
        } catch (thrown) {
          error = thrown;
        }
        vibe.find('#open').click();
      }
      vibe.waitForEvent('popup', { trigger: myTrigger }).close();
      return /^ +at (\S+)/m.exec(error.stack)[1];
    },
    'myTrigger',
  ],
};

describe.each(RUNTIMES)('the sync API on %s', (_, runtime) => {
  let outcome;
  beforeAll(async () => {
    const path = project.write(`
      import { browserSync } from 'vibium';
      ${thrownBy}
      const vibe = browserSync.launch({ headless: true });
      for (const act of [${Object.values(CASES).map(([act]) => act)}]) {
        vibe.go('${url}');
        console.log(JSON.stringify(await (async () => act(vibe))().catch((error) => error.stack)));
      }
      vibe.quit();`);
    outcome = await run([runtime, path]);
  });

  test.each(Object.keys(CASES))('%s', (name) => {
    const line = outcome.stdout.split('\n')[Object.keys(CASES).indexOf(name)];
    expect(JSON.parse(line)).toEqual(CASES[name][1]);
  });

  test('the script ends cleanly', () => {
    expect(outcome).toMatchObject({ stderr: '', code: 0 });
  });
});
