import type { ProbeArgument, ProbeName, ProbeValue } from '#injected/probes.ts';
import type { Info } from '#injected/readings.ts';
import type { Result } from '#protocol/table.ts';
import type { Call } from './call.ts';
import type { Frame } from './frame.ts';
import type { Handlers } from './handler.ts';
import { ask, locate, matchesNow } from './locate.ts';
import { whenReadable } from './navigation/settle.ts';

async function read<Name extends ProbeName>(
  call: Call,
  selector: string,
  probe: Name,
  argument: ProbeArgument<Name>,
): Promise<{ value: ProbeValue<Name> }> {
  return { value: (await ask(call, selector, probe, argument)).value };
}

async function withRef(call: Call, frame: Frame, { key, tag, text, box }: Info): Promise<Result<'find'>> {
  return { tag, text, box: await frame.toPage(call, box), ref: call.session.refs.refFor(frame, key) };
}

function masks(call: Call): { mask: boolean } {
  return { mask: call.session.options.isAgent === true };
}

export const elementReads = {
  find: ({ selector }, call) =>
    locate(call, { selector, probe: 'info', argument: null }, (info, frame) => withRef(call, frame, info)),
  findAll: async ({ selector }, call) => {
    await whenReadable(call);
    const matches = await matchesNow(call, selector);
    return { elements: await Promise.all(matches.map(({ info, frame }) => withRef(call, frame, info))) };
  },
  isVisible: async ({ selector }, call) => {
    await whenReadable(call);
    const isShown = async (value: boolean, { owner }: Frame): Promise<boolean> =>
      value && (!owner || isShown(await owner.frame.run(call, 'isVisible', owner.key), owner.frame));
    return { value: await locate(call, { selector, probe: 'isVisible', argument: null }, isShown, () => false) };
  },
  boundingBox: ({ selector }, call) =>
    locate(call, { selector, probe: 'box', argument: null }, async (box, frame) => ({
      value: await frame.toPage(call, box),
    })),
  text: ({ selector }, call) => read(call, selector, 'text', null),
  html: ({ selector }, call) => read(call, selector, 'html', null),
  value: ({ selector }, call) => read(call, selector, 'value', masks(call)),
  role: ({ selector }, call) => read(call, selector, 'role', null),
  label: ({ selector }, call) => read(call, selector, 'label', null),
  isEnabled: ({ selector }, call) => read(call, selector, 'isEnabled', null),
  isChecked: ({ selector }, call) => read(call, selector, 'isChecked', null),
  isEditable: ({ selector }, call) => read(call, selector, 'isEditable', null),
  getAttribute: ({ selector, name }, call) => read(call, selector, 'attribute', { name, ...masks(call) }),
  checkActionable: async ({ selector }, call) => ({ checks: (await read(call, selector, 'checks', null)).value }),
} satisfies Partial<Handlers>;
