import { resolve } from 'node:path';
import { ApiObject, type Channel, type Options, type Result } from './api-object.ts';
import type { Commands } from './generated/commands.ts';
import { screenshot } from './screenshot.ts';
import { evaluate, type Script } from './scripting.ts';
import { type Selector, selectorText } from './selector.ts';

export type BoundingBox = Result<'boundingBox'>['value'];
type Choice = Commands['selectOption']['params']['values'][number];
type Reading =
  'text' | 'html' | 'value' | 'role' | 'label' | 'boundingBox' | 'isVisible' | 'isEnabled' | 'isChecked' | 'isEditable';

// biome-ignore lint/suspicious/noExplicitAny: a caller may have no DOM types, or may name any kind of element.
export type PageNode = any;

export interface WaitOptions {
  /** Longest wait in milliseconds: 30,000 by default, and 0 for no limit. */
  timeout?: number;
}

/** What can be done to the element that a selector finds. Each method finds it anew, and waits until it is ready. */
export class Locator extends ApiObject {
  readonly selector: string;
  readonly #channel: Channel;
  readonly #target: { selector: string; timeout?: number };

  /** @internal */
  constructor(channel: Channel, selector: string, timeout?: number) {
    super();
    this.selector = selector;
    this.#channel = channel;
    this.#target = { selector, timeout };
  }

  /** Clicks it once it is visible, at rest, uncovered and enabled. */
  click(options?: Options<'click'>): Promise<void> {
    return this.#channel.act('click', { ...this.#target, ...options });
  }

  dblclick(options?: Options<'dblclick'>): Promise<void> {
    return this.#channel.act('dblclick', { ...this.#target, ...options });
  }

  hover(options?: Options<'hover'>): Promise<void> {
    return this.#channel.act('hover', { ...this.#target, ...options });
  }

  tap(options?: Options<'tap'>): Promise<void> {
    return this.#channel.act('tap', { ...this.#target, ...options });
  }

  focus(options?: WaitOptions): Promise<void> {
    return this.#channel.act('focus', { ...this.#target, ...options });
  }

  scrollIntoView(options?: WaitOptions): Promise<void> {
    return this.#channel.act('scrollIntoView', { ...this.#target, ...options });
  }

  /** Drags it onto another element, whether the page uses HTML drag and drop or pointer events. */
  dragTo(target: Selector | Pick<Locator, 'selector'>, options?: WaitOptions): Promise<void> {
    const onto = typeof target === 'object' && 'selector' in target ? target.selector : selectorText(target);
    return this.#channel.act('dragTo', { ...this.#target, target: onto, ...options });
  }

  /** Types real keys after what the field holds. Gives what it then holds, unless the keys took it away. */
  async type(text: string, options?: Options<'type', 'text'>): Promise<string | undefined> {
    return (await this.#channel.call('type', { ...this.#target, text, ...options })).value;
  }

  /** Replaces what the field holds. Gives what it then holds, which the page may have reformatted. */
  async fill(value: string, options?: WaitOptions): Promise<string | undefined> {
    return (await this.#channel.call('fill', { ...this.#target, value, ...options })).value;
  }

  clear(options?: WaitOptions): Promise<void> {
    return this.#channel.act('clear', { ...this.#target, ...options });
  }

  /** Focuses it and presses a key or a shortcut, such as `Enter` or `ControlOrMeta+K`. */
  press(key: string, options?: WaitOptions): Promise<void> {
    return this.#channel.act('press', { ...this.#target, key, ...options });
  }

  /** Ticks it unless it is ticked, and confirms the new state. */
  check(options?: WaitOptions): Promise<void> {
    return this.#channel.act('check', { ...this.#target, ...options });
  }

  uncheck(options?: WaitOptions): Promise<void> {
    return this.#channel.act('uncheck', { ...this.#target, ...options });
  }

  /** Chooses options of a `<select>` by value or label, and gives the values that are then chosen. */
  async selectOption(values: Choice | Choice[], options?: WaitOptions): Promise<string[]> {
    return (await this.#channel.call('selectOption', { ...this.#target, values: [values].flat(), ...options })).values;
  }

  /** Uploads through a file input, or through the chooser that a click on the element opens. */
  setFiles(files: string | string[], options?: WaitOptions): Promise<void> {
    const paths = [files].flat().map((file) => resolve(file));
    return this.#channel.act('setFiles', { ...this.#target, files: paths, ...options });
  }

  /** Its text as it is rendered, trimmed. */
  text(options?: WaitOptions): Promise<string> {
    return this.#read('text', options);
  }

  /** The HTML inside it. */
  html(options?: WaitOptions): Promise<string> {
    return this.#read('html', options);
  }

  /** What the field holds. */
  value(options?: WaitOptions): Promise<string> {
    return this.#read('value', options);
  }

  /** Its ARIA role. */
  role(options?: WaitOptions): Promise<string> {
    return this.#read('role', options);
  }

  /** Its accessible name. */
  label(options?: WaitOptions): Promise<string> {
    return this.#read('label', options);
  }

  /** Its place and size, in CSS pixels from the top left of the page's viewport. */
  boundingBox(options?: WaitOptions): Promise<BoundingBox> {
    return this.#read('boundingBox', options);
  }

  /** Whether it exists and is visible now. This does not wait. */
  isVisible(options?: WaitOptions): Promise<boolean> {
    return this.#read('isVisible', options);
  }

  isEnabled(options?: WaitOptions): Promise<boolean> {
    return this.#read('isEnabled', options);
  }

  isChecked(options?: WaitOptions): Promise<boolean> {
    return this.#read('isChecked', options);
  }

  isEditable(options?: WaitOptions): Promise<boolean> {
    return this.#read('isEditable', options);
  }

  async getAttribute(name: string, options?: WaitOptions): Promise<string | null> {
    return (await this.#channel.call('getAttribute', { ...this.#target, name, ...options })).value;
  }

  /** Waits until it is in a state, `visible` by default, or holds a text. */
  waitFor(options?: Pick<Options<'waitFor'>, 'state' | 'text' | 'timeout'>): Promise<void> {
    return this.#channel.act('waitFor', { ...this.#target, ...options });
  }

  screenshot(options?: Options<'screenshot', 'fullPage'>): Promise<Buffer> {
    return screenshot(this.#channel, { timeout: this.#target.timeout, ...options }, this.selector);
  }

  /** Calls a function in the element's frame, with the element and then the arguments. */
  evaluate<Value = unknown, Args extends unknown[] = []>(
    script: Script<Value, [element: PageNode, ...Args]>,
    ...args: Args
  ): Promise<Value> {
    return evaluate(this.#channel, script, args, this.selector);
  }

  async #read<Name extends Reading>(name: Name, options: WaitOptions | undefined): Promise<Result<Name>['value']> {
    const reading: Reading = name;
    return (await this.#channel.call(reading, { ...this.#target, ...options })).value;
  }
}
