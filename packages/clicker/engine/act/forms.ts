import type { Choice } from '#injected/act/options.ts';
import { isBlocked } from '#injected/types.ts';
import type { Result } from '#protocol/table.ts';
import type { Call } from '../call.ts';
import type { Handlers } from '../handler.ts';
import { type Acted, actOn, beginInput, unlessNavigated } from './action.ts';
import { freeSpot } from './aim.ts';
import { clicking } from './gestures.ts';
import { pointAt } from './pointer.ts';

export function setChecked(call: Call, selector: string, checked: boolean): Promise<Acted> {
  return actOn(call, { selector, probe: 'aimCheck', argument: { checked } }, async ({ key, wasMixed, aim }, frame) => {
    if (!aim) return undefined;
    const covered = await pointAt(call, frame, aim, 'tick', (point) => clicking(point, {}));
    if (covered) return covered;
    const state = await unlessNavigated(call, frame, frame.run(call, 'checkedAfterClick', key, checked, wasMixed));
    // A click that removed the box or left the page has had its effect, as when ticking a task hides it.
    if (state === checked || state === null || state === undefined) return undefined;
    // From the mixed state, the way to the wanted one may lead through the other.
    if (wasMixed && state !== 'mixed') return setChecked(call, selector, checked).then(() => undefined);
    throw call.fail(
      'action failed',
      `it was clicked, and is still ${state === 'mixed' ? 'mixed' : state ? 'ticked' : 'not ticked'}.`,
    );
  });
}

export async function chooseOptions(call: Call, selector: string, choices: Choice[]): Promise<Result<'selectOption'>> {
  let wanted: string[] = [];
  const acted = await actOn(call, { selector, probe: 'aimSelect', argument: { choices } }, async (aim, frame) => {
    const spot = await freeSpot(call, frame, aim);
    if (isBlocked(spot)) return spot;
    wanted = aim.values;
    beginInput(call);
    return { values: await unlessNavigated(call, frame, frame.run(call, 'chooseOptions', aim.key, aim.indexes)) };
  });
  // A choice that opens another page or a dialog cannot be read back.
  return { ...acted, values: acted.values ?? wanted };
}

export const forms = {
  check: ({ selector }, call) => setChecked(call, selector, true),
  uncheck: ({ selector }, call) => setChecked(call, selector, false),
  selectOption: ({ selector, values }, call) => chooseOptions(call, selector, values),
} satisfies Partial<Handlers>;
