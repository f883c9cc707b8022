import { announce } from './dom.js';

/** At a column's 88 mm, this is over 450 dots an inch. */
const PNG_SCALE = 4;
/** Some browsers draw nothing on a larger canvas. */
const MOST_PIXELS = 16e6;

function download(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: name });
  link.click();
  window.setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  announce(`Saving ${name}`);
}

async function pngOf(svg: string): Promise<Blob | null> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(PNG_SCALE, Math.sqrt(MOST_PIXELS / (image.width * image.height)));
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [image.width * scale, image.height * scale];
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

export async function saveFigure(svg: string, name: string, format: string): Promise<void> {
  const blob = format === 'png' ? await pngOf(svg).catch(() => null) : new Blob([svg], { type: 'image/svg+xml' });
  if (blob) download(blob, `${name}.${format}`);
  else announce('The browser could not make the picture');
}
