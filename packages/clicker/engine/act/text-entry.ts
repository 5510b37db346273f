import type { FieldAim } from '#injected/act/aim.ts';
import { type Blocked, isBlocked } from '#injected/types.ts';
import type { InputEvent } from '../../browser/input.ts';
import { keyNamed, keysOfShortcut, keysOfText } from '../../browser/keys.ts';
import type { Call } from '../call.ts';
import type { Frame } from '../frame.ts';
import type { Handlers } from '../handler.ts';
import { type Acted, actOn, beginInput, deliver, unlessNavigated } from './action.ts';
import { checkOwners, freeSpot } from './aim.ts';
import { sendInput, sendKeys } from './devices.ts';
import { chooseOptions, setChecked } from './forms.ts';
import { holding, typing } from './gestures.ts';
import { setFiles } from './upload.ts';

type Entered = Acted & { value?: string };

async function checkFrames(call: Call, frame: Frame, aim: FieldAim): Promise<Blocked | undefined> {
  const spot = await freeSpot(call, frame, aim);
  return isBlocked(spot) ? spot : undefined;
}

function type(call: Call, selector: string, text: string, delay: number): Promise<Entered> {
  const keys = keysOfText(text);
  const argument = { kind: 'type', text, keys: keys.length } as const;
  return actOn(call, { selector, probe: 'aimField', argument }, async (aim, frame) => {
    const pause = async (): Promise<void> => {
      if (aim.way === 'stepped') await unlessNavigated(call, frame, frame.run(call, 'handoff'));
      if (delay > 0) await Bun.sleep(delay);
    };
    const send = (): Promise<void> => sendKeys(call, keys, aim.way === 'stepped' || delay > 0 ? pause : undefined);
    return (await checkFrames(call, frame, aim)) ?? deliver(call, frame, send, { isEarlyEnough: false });
  });
}

function parseTick(call: Call, value: string): boolean {
  if (/^(true|on|yes|checked|1)$/i.test(value)) return true;
  if (/^(false|off|no|unchecked|0|)$/i.test(value)) return false;
  throw call.fail('invalid argument', 'it is a checkbox or a radio button, so its value is true or false.');
}

async function fill(call: Call, selector: string, text: string): Promise<Entered> {
  let way: FieldAim['way'] | undefined;
  const entered = await actOn(
    call,
    { selector, probe: 'aimField', argument: { kind: 'fill', text } },
    async (aim, frame) => {
      way = aim.way;
      if (way === 'select' || way === 'check' || way === 'file') return undefined;
      const covered = await checkFrames(call, frame, aim);
      if (covered) return covered;
      if (way === 'picked') {
        beginInput(call);
        return { value: await unlessNavigated(call, frame, frame.run(call, 'pickValue', aim.key, text)) };
      }
      const send = async (): Promise<void> => {
        const { input } = call.tab;
        if (way === 'editor') {
          await input.dispatch(holding(keysOfShortcut('ControlOrMeta+a')));
          // An editor reads the new selection in a task of its own.
          await frame.run(call, 'nextFrame');
        }
        const events: InputEvent[] = text ? [{ type: 'insertText', text }] : typing([keyNamed('Backspace')]);
        await input.dispatch(events);
      };
      return deliver(call, frame, send, { isEarlyEnough: false });
    },
  );
  if (way === 'file') return { ...(await setFiles(call, selector, text ? [text] : [])), value: text };
  if (way === 'check') {
    const checked = parseTick(call, text);
    return { ...(await setChecked(call, selector, checked)), value: String(checked) };
  }
  if (way !== 'select') return entered;
  const { values, ...acted } = await chooseOptions(call, selector, [text]);
  return { ...acted, value: values[0] };
}

export const textEntry = {
  type: ({ selector, text, delay = 0 }, call) => type(call, selector, text, delay),
  fill: ({ selector, value }, call) => fill(call, selector, value),
  clear: async ({ selector }, call) => {
    const { value: _, ...acted } = await fill(call, selector, '');
    return acted;
  },
  focus: ({ selector }, call) =>
    actOn(call, { selector, probe: 'aimFocus', argument: { guard: false } }, (_, frame) => checkOwners(call, frame)),
  press: ({ selector, key }, call) => {
    const events = holding(keysOfShortcut(key));
    call.goal = call.goal.replace('press', `press ${key}${selector === undefined ? '' : ' on'}`);
    if (selector === undefined) return sendInput(call, events);
    return actOn(call, { selector, probe: 'aimFocus', argument: { guard: true } }, async (_, frame) => {
      const fault = await checkOwners(call, frame);
      if (fault) return fault;
      const outcome = await deliver(call, frame, () => call.tab.input.dispatch(events), { isEarlyEnough: false });
      return isBlocked(outcome) ? outcome : undefined;
    });
  },
} satisfies Partial<Handlers>;
