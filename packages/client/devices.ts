import { ApiObject, type Channel, type Options } from './api-object.ts';

/** Keys for wherever the focus is. Unlike an element's methods, these check nothing. */
export class Keyboard extends ApiObject {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    super();
    this.#channel = channel;
  }

  /** Presses a key or a shortcut, such as `Enter` or `Control+A`. */
  press(key: string): Promise<void> {
    return this.#channel.act('press', { key });
  }

  down(key: string): Promise<void> {
    return this.#channel.act('keyDown', { key });
  }

  up(key: string): Promise<void> {
    return this.#channel.act('keyUp', { key });
  }

  type(text: string, options?: Options<'keyboardType', 'text'>): Promise<void> {
    return this.#channel.act('keyboardType', { text, ...options });
  }

  /** Inserts text in one step, without key events. */
  insertText(text: string): Promise<void> {
    return this.#channel.act('insertText', { text });
  }
}

/** The mouse, at points in CSS pixels from the top left of the viewport. */
export class Mouse extends ApiObject {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    super();
    this.#channel = channel;
  }

  move(x: number, y: number, options?: Options<'mouseMove', 'x' | 'y'>): Promise<void> {
    return this.#channel.act('mouseMove', { x, y, ...options });
  }

  down(options?: Options<'mouseDown'>): Promise<void> {
    return this.#channel.act('mouseDown', { ...options });
  }

  up(options?: Options<'mouseUp'>): Promise<void> {
    return this.#channel.act('mouseUp', { ...options });
  }

  click(x: number, y: number, options?: Options<'mouseClick', 'x' | 'y'>): Promise<void> {
    return this.#channel.act('mouseClick', { x, y, ...options });
  }

  dblclick(x: number, y: number, options?: Options<'mouseClick', 'x' | 'y' | 'clickCount'>): Promise<void> {
    return this.#channel.act('mouseClick', { x, y, ...options, clickCount: 2 });
  }

  wheel(deltaX: number, deltaY: number): Promise<void> {
    return this.#channel.act('mouseWheel', { deltaX, deltaY });
  }
}

export class Touchscreen extends ApiObject {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    super();
    this.#channel = channel;
  }

  tap(x: number, y: number): Promise<void> {
    return this.#channel.act('touchTap', { x, y });
  }
}
