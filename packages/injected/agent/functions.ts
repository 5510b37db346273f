/** What the engine calls in a document to show it to an agent. */
export const agentFunctions = {};
