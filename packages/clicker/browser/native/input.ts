import { type Bidi, type CommandParams, SANDBOX } from '../bidi.ts';
import type { Input, InputEvent } from '../input.ts';
import { keyNamed } from '../keys.ts';
import { fitsNoKey, keyValue, UNIDENTIFIED } from './key-values.ts';

type Source = CommandParams<'input.performActions'>['actions'][number];

const BUTTONS = { left: 0, middle: 1, right: 2 };

/** Inserts text at the caret as an input method does, or else gives the window of the frame that has the focus. */
const INSERT = `(text) => {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  if (focused?.contentWindow) return [focused.contentWindow];
  const offer = { inputType: 'insertText', data: text, bubbles: true, cancelable: true, composed: true };
  const event = new InputEvent('beforeinput', offer);
  event[Symbol.for('vibium')] = true;
  const isWanted = focused?.dispatchEvent(event);
  if (isWanted && focused.getRootNode().activeElement === focused) document.execCommand('insertText', false, text);
}`;

/** Input by standard BiDi. Each run of events for one device is one command. */
export class BidiInput implements Input {
  mouse = { x: 0, y: 0 };

  constructor(
    private readonly bidi: Bidi,
    private readonly context: string,
    private readonly browser: string,
  ) {}

  async dispatch(events: InputEvent[]): Promise<void> {
    const steps: (Source | string)[] = [];
    for (const step of events.flatMap((event) => this.#stepsOf(event))) {
      const last = steps.at(-1);
      const actions: object[] | undefined =
        typeof last === 'object' && typeof step === 'object' && last.id === step.id ? last.actions : undefined;
      if (actions && typeof step === 'object') actions.push(...step.actions);
      else steps.push(step);
    }
    for (const step of steps) {
      if (typeof step === 'string') await this.#insert(this.context, step);
      else await this.bidi.send('input.performActions', { context: this.context, actions: [step] });
    }
  }

  /** The actions for an event, or the text that it inserts. */
  #stepsOf(event: InputEvent): (Source | string)[] {
    const mouse = { type: 'pointer', id: 'vibium:mouse' } as const;
    switch (event.type) {
      case 'move':
        this.mouse = { x: event.x, y: event.y };
        return [{ ...mouse, actions: [{ type: 'pointerMove', ...this.mouse }] }];
      case 'down':
        return [{ ...mouse, actions: [{ type: 'pointerDown', button: BUTTONS[event.button] }] }];
      case 'up':
        return [{ ...mouse, actions: [{ type: 'pointerUp', button: BUTTONS[event.button] }] }];
      case 'wheel': {
        const [x = 0, y = 0] = [this.mouse.x, this.mouse.y].map(Math.floor);
        const [deltaX = 0, deltaY = 0] = [event.deltaX, event.deltaY].map(Math.round);
        return [{ type: 'wheel', id: 'vibium:wheel', actions: [{ type: 'scroll', x, y, deltaX, deltaY }] }];
      }
      case 'tap':
        return [
          {
            type: 'pointer',
            id: 'vibium:finger',
            parameters: { pointerType: 'touch' },
            actions: [
              { type: 'pointerMove', x: event.x, y: event.y },
              { type: 'pointerDown', button: 0 },
              { type: 'pointerUp', button: 0 },
            ],
          },
        ];
      case 'keyDown':
      case 'keyUp': {
        const isInserted = fitsNoKey(event.key);
        const value = isInserted ? UNIDENTIFIED : keyValue(event.key, this.browser);
        const press: Source = { type: 'key', id: 'vibium:keyboard', actions: [{ type: event.type, value }] };
        return isInserted && event.type === 'keyDown' ? [press, event.key.key] : [press];
      }
      case 'insertText':
        return [event.text];
      case 'cancelDrag':
        return (['keyDown', 'keyUp'] as const).flatMap((type) => this.#stepsOf({ type, key: keyNamed('Escape') }));
    }
  }

  async #insert(context: string, text: string): Promise<void> {
    const outcome = await this.bidi.send('script.callFunction', {
      functionDeclaration: INSERT,
      arguments: [{ type: 'string', value: text }],
      target: { context, sandbox: SANDBOX },
      awaitPromise: false,
    });
    if (outcome.type === 'exception') throw new Error(outcome.exceptionDetails.text);
    const inner = outcome.result.type === 'array' ? outcome.result.value?.[0] : undefined;
    if (inner?.type === 'window') await this.#insert(inner.value.context, text);
  }
}
