/** How the browser's requests are made. */
export const networkOptions = {};
