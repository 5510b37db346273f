import { Failure, hasCode } from '#protocol/failure.ts';
import type { Params, Result } from '#protocol/table.ts';
import { quote } from '#protocol/text.ts';
import type { Call, CallOptions } from '../call.ts';
import { dispatch } from '../dispatch.ts';
import { ask } from '../locate.ts';
import type { Acted } from './action.ts';

type Field = NonNullable<Params<'fillForm'>['fields']>[number];

async function fillField(
  call: Call,
  { selector, value }: Field,
  options: CallOptions,
): Promise<Acted & { value?: string }> {
  const { session, tab, timeout } = call;
  const common = { selector, context: tab.context, timeout };
  if (!Array.isArray(value)) return dispatch(session, 'fill', { ...common, value: String(value) }, options);
  const { value: key, frame } = await ask(call, selector, 'key', null);
  if (!(await frame.run(call, 'isSelect', key))) {
    return { ...(await dispatch(session, 'setFiles', { ...common, files: value }, options)), value: value.join(', ') };
  }
  const { values, ...acted } = await dispatch(session, 'selectOption', { ...common, values: value }, options);
  return { ...acted, value: values.join(', ') };
}

/** Fills fields in order. Each is a command of its own, with the whole timeout to itself. */
export async function fillForm(
  { selector, value, fields = [] }: Params<'fillForm'>,
  call: Call,
): Promise<Result<'fillForm'>> {
  const all = selector !== undefined && value !== undefined ? [{ selector, value }, ...fields] : fields;
  if (all.length === 0 || (selector === undefined) !== (value === undefined)) {
    throw new Failure('invalid argument', 'Give a selector and a value, or fields: a list of { selector, value }.');
  }
  const cancelled = new AbortController();
  call.signal.addEventListener('abort', () => hasCode(call.signal.reason, 'unknown error') && cancelled.abort());
  const options = { signal: cancelled.signal, cwd: call.cwd, onNotes: (notes: string[]) => call.notes.push(...notes) };
  const values: (string | null)[] = [];
  let last: Acted = { url: call.tab.loading.url };
  for (const field of all) {
    try {
      const { value: held, ...acted } = await fillField(call, field, options);
      values.push(held ?? null);
      last = acted;
    } catch (error) {
      const { code, message, data } = Failure.from(error);
      if (all.length === 1) throw error;
      const done = all.slice(0, values.length).map((filled) => quote(filled.selector, 40));
      throw new Failure(
        code,
        `${message}\nFilled before it: ${done.join(', ') || 'none'}. The later fields were not tried.`,
        data,
      );
    }
  }
  return { ...last, values };
}
