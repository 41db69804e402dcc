// Saves files that are made in the page.

import { make } from "../../assets/viewer/dom.js";

/** Safari has no larger canvas. */
const MOST_PIXELS = 16e6;
const MOST_SIDE = 16_000;

export function save(name: string, contents: Blob): void {
  const href = URL.createObjectURL(contents);
  make("a", { href, download: name }).click();
  setTimeout(() => { URL.revokeObjectURL(href); }, 60_000);
}

/** At twice life size, or as large as a canvas may be. */
export async function pngOf(image: HTMLImageElement): Promise<Blob> {
  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = Math.min(2, Math.sqrt(MOST_PIXELS / (width * height)), MOST_SIDE / Math.max(width, height));
  const canvas = make("canvas", { width: Math.ceil(scale * width), height: Math.ceil(scale * height) });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => { canvas.toBlob(resolve); });
  if (!png) throw new Error("the browser could not make the PNG");
  return png;
}
