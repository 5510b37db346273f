/** The requests whose latest challenge is a proxy's, which Chrome's BiDi event does not tell. The mapper fills it. */
export const askedByProxy = new Set<string>();
