/** A page's console and network: seeing them, and stepping in. */
export const network = {};
