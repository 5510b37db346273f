/** The format that the name of a screenshot's file asks for: `other` for one that cannot be made. */
export function imageFormatOf(path = ''): 'png' | 'jpeg' | 'other' | undefined {
  if (/\.png$/i.test(path)) return 'png';
  if (/\.jpe?g$/i.test(path)) return 'jpeg';
  return /\.(webp|avif|gif|bmp|tiff?|svg|pdf)$/i.test(path) ? 'other' : undefined;
}
