/** What a browser remembers, and what it pretends to be. */
export const state = {};
