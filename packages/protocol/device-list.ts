/** What makes a browser pass for a device. In its user agent, `{chrome}` stands for the running browser's version. */
export interface Device {
  viewport: { width: number; height: number };
  deviceScaleFactor: number;
  userAgent: string;
  isMobile: boolean;
}

const APPLE = 'like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.5 Mobile/15E148 Safari/604.1';
const BLINK = 'AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{chrome}';
const IPHONE = `Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 ${APPLE}`;
const IPAD = `Mozilla/5.0 (iPad; CPU OS 17_5 ${APPLE}`;
const WINDOWS = `Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${BLINK} Safari/537.36`;
const android = (model: string): string => `Mozilla/5.0 (Linux; Android 14; ${model}) ${BLINK} Mobile Safari/537.36`;

type Size = [width: number, height: number];

/** The sizes are what the device's own browser leaves to a page, upright and then on its side. */
const TABLE: [name: string, userAgent: string, scale: number, upright: Size, landscape?: Size][] = [
  ['iPhone SE', IPHONE, 2, [320, 568], [568, 320]],
  ['iPhone 13', IPHONE, 3, [390, 664], [750, 342]],
  ['iPhone 14', IPHONE, 3, [390, 664], [750, 340]],
  ['iPhone 15', IPHONE, 3, [393, 659], [734, 343]],
  ['iPhone 15 Pro', IPHONE, 3, [393, 659], [734, 343]],
  ['iPhone 15 Pro Max', IPHONE, 3, [430, 739], [814, 380]],
  ['iPad Mini', IPAD, 2, [768, 1024], [1024, 768]],
  ['iPad Pro 11', IPAD, 2, [834, 1194], [1194, 834]],
  ['Pixel 5', android('Pixel 5'), 2.75, [393, 727], [802, 293]],
  ['Pixel 7', android('Pixel 7'), 2.625, [412, 839], [863, 360]],
  ['Galaxy S24', android('SM-S921U'), 3, [360, 780], [780, 360]],
  ['Desktop Chrome', WINDOWS, 1, [1280, 720]],
  ['Desktop Chrome HiDPI', WINDOWS, 2, [1280, 720]],
];

export const DEVICE_NAMES: string[] = TABLE.map(([name]) => name);

const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** Case and spacing are forgiven, so that `iphone-15` needs no quotes in a shell. */
export function deviceNamed(given: string): Device | undefined {
  for (const [name, userAgent, deviceScaleFactor, upright, landscape] of TABLE) {
    const sizes = new Map([
      [plain(name), upright],
      [plain(`${name} landscape`), landscape],
    ]);
    const size = sizes.get(plain(given));
    if (!size) continue;
    return {
      viewport: { width: size[0], height: size[1] },
      deviceScaleFactor,
      userAgent,
      isMobile: Boolean(landscape),
    };
  }
  return undefined;
}
