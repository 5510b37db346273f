import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import type { Input, InputEvent, MouseButton } from '../input.ts';
import type { Key } from '../keys.ts';

const MODIFIER_BITS: Record<string, number> = { Alt: 1, Control: 2, Meta: 4, Shift: 8 };
const SHIFT = 8;
const META = 4;
const BUTTON_BITS: Record<MouseButton, number> = { left: 1, right: 2, middle: 4 };
/** On macOS these shortcuts belong to the menu bar, which synthetic keys never reach. */
const MAC_COMMANDS: Record<string, string> = { a: 'selectAll', c: 'copy', x: 'cut', v: 'paste', z: 'undo', Z: 'redo' };
/** The most UTF-16 units that a key event's text can hold. */
const MAX_KEY_TEXT = 3;

/**
 * Input straight over CDP. BiDi's `input.performActions` awaits each event, which costs a frame for a mouse move;
 * Chrome keeps the order by itself, so here the events go out together.
 */
export class ChromeInput implements Input {
  mouse = { x: 0, y: 0 };
  readonly #buttons = new Set<MouseButton>();
  readonly #keys = new Set<string>();
  #cdp: CdpClient | undefined;

  constructor(private readonly connect: () => Promise<CdpClient>) {}

  async dispatch(events: InputEvent[]): Promise<void> {
    this.#cdp ??= await this.connect();
    let sent: Promise<unknown>[] = [];
    for (const event of events.flatMap(splitLongKey)) {
      // Inserted text and touches take other routes through the browser, on which they could overtake keys.
      if (event.type === 'insertText' || event.type === 'tap') {
        await Promise.all(sent);
        sent = [];
        await this.#send(this.#cdp, event);
      } else sent.push(this.#send(this.#cdp, event));
    }
    await Promise.all(sent);
  }

  get #modifiers(): number {
    return [...this.#keys].reduce((bits, key) => bits | (MODIFIER_BITS[key] ?? 0), 0);
  }

  #mouseState(): { x: number; y: number; modifiers: number; buttons: number; force: number } {
    const buttons = [...this.#buttons].reduce((bits, button) => bits | BUTTON_BITS[button], 0);
    return { ...this.mouse, modifiers: this.#modifiers, buttons, force: buttons ? 0.5 : 0 };
  }

  async #send(cdp: CdpClient, event: InputEvent): Promise<unknown> {
    switch (event.type) {
      case 'move': {
        this.mouse = { x: event.x, y: event.y };
        const [button = 'none'] = this.#buttons;
        return cdp.sendCommand('Input.dispatchMouseEvent', { type: 'mouseMoved', button, ...this.#mouseState() });
      }
      case 'down':
      case 'up': {
        const { button, clickCount } = event;
        if (event.type === 'down') this.#buttons.add(button);
        else this.#buttons.delete(button);
        const type = event.type === 'down' ? 'mousePressed' : 'mouseReleased';
        return cdp.sendCommand('Input.dispatchMouseEvent', { type, button, clickCount, ...this.#mouseState() });
      }
      case 'wheel':
        return cdp.sendCommand('Input.dispatchMouseEvent', { ...event, type: 'mouseWheel', ...this.#mouseState() });
      case 'tap':
        return Promise.all([
          cdp.sendCommand('Input.dispatchTouchEvent', {
            type: 'touchStart',
            touchPoints: [{ x: event.x, y: event.y }],
          }),
          cdp.sendCommand('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] }),
        ]);
      case 'keyDown':
      case 'keyUp':
        return this.#sendKey(cdp, event.type === 'keyDown', event.key);
      case 'insertText':
        return cdp.sendCommand('Input.insertText', { text: event.text });
      case 'cancelDrag':
        return cdp.sendCommand('Input.cancelDragging');
    }
  }

  #sendKey(cdp: CdpClient, isDown: boolean, pressed: Key): Promise<unknown> {
    const autoRepeat = isDown && this.#keys.has(pressed.key);
    if (isDown) this.#keys.add(pressed.key);
    else this.#keys.delete(pressed.key);
    const modifiers = this.#modifiers | (pressed.needsShift ? SHIFT : 0);
    const shifted = modifiers & SHIFT ? pressed.shifted : undefined;
    const key = shifted ?? pressed.key;
    const text = isDown && !(modifiers & ~SHIFT) ? (shifted ?? pressed.text) : undefined;
    const command = isDown && process.platform === 'darwin' && modifiers & META ? MAC_COMMANDS[key] : undefined;
    return cdp.sendCommand('Input.dispatchKeyEvent', {
      type: isDown ? (text ? 'keyDown' : 'rawKeyDown') : 'keyUp',
      key,
      code: pressed.code,
      windowsVirtualKeyCode: pressed.keyCode,
      location: pressed.key in MODIFIER_BITS ? (pressed.code.endsWith('Right') ? 2 : 1) : 0,
      isKeypad: pressed.code.startsWith('Numpad'),
      text,
      unmodifiedText: text,
      modifiers,
      autoRepeat,
      commands: command ? [command] : undefined,
    });
  }
}

/** A character too long for a key event, such as a family emoji, arrives as from an input method. */
function splitLongKey(event: InputEvent): InputEvent[] {
  if (event.type !== 'keyDown' || !event.key.text || event.key.text.length <= MAX_KEY_TEXT) return [event];
  const { text, ...key } = event.key;
  return [
    { type: 'keyDown', key },
    { type: 'insertText', text },
  ];
}
