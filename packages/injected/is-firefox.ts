/** The user agent may be emulated, and an element's id may pose as any global, but it is never a number. */
export const isFirefox: boolean = typeof Reflect.get(window, 'mozInnerScreenX') === 'number';
