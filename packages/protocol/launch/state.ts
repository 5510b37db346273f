/** What the browser starts out knowing, and pretends to be. */
export const stateOptions = {};
