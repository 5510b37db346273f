/** Records of a page: PDF, video, trace and audit. */
export const records = {};
