import type { Box } from '../types.ts';

export interface Redrawing {
  data: string;
  mimeType: string;
  /** The width of what the picture shows, in CSS pixels. Labels are placed in those. */
  cssWidth: number;
  labels: (Box & { text: string })[];
  maxSide: number;
}

const LABEL_HEIGHT = 14;
const INK = '#d6004f';

/** Draws labels on a screenshot and shrinks it, off the page, which sees nothing of it. Null if there is nothing to do. */
export async function redraw({
  data,
  mimeType,
  cssWidth,
  labels,
  maxSide,
}: Redrawing): Promise<{ data: string; scale: number } | null> {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(data), (byte) => byte.charCodeAt(0))]));
  const scale = Math.min(1, maxSide / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(
    Math.max(1, Math.floor(image.width * scale)),
    Math.max(1, Math.floor(image.height * scale)),
  );
  const pen = canvas.getContext('2d');
  if (!pen || (scale === 1 && labels.length === 0)) return null;
  pen.imageSmoothingQuality = 'high';
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  image.close();
  pen.scale(canvas.width / cssWidth, canvas.width / cssWidth);
  Object.assign(pen, { font: 'bold 11px sans-serif', strokeStyle: INK, textBaseline: 'middle' });
  for (const { x, y, width, height } of labels) pen.strokeRect(x, y, width, height);
  for (const { x, y, text } of labels) {
    const [left, top] = [Math.max(x, 0), Math.max(y - LABEL_HEIGHT + 2, 0)];
    pen.fillStyle = INK;
    pen.fillRect(left, top, pen.measureText(text).width + 4, LABEL_HEIGHT);
    pen.fillStyle = 'white';
    pen.fillText(text, left + 2, top + LABEL_HEIGHT / 2);
  }
  const bytes = new Uint8Array(await (await canvas.convertToBlob({ type: mimeType })).arrayBuffer());
  return { data: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')), scale };
}
