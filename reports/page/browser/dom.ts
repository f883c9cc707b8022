export function byId<Found extends Element = HTMLElement>(id: string): Found {
  return document.querySelector(`#${id}`) as Found;
}

export function decode(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}

let clearing: number | undefined;

/** Tells the reader, for a moment, what a button did. */
export function announce(message: string): void {
  const status = byId('status');
  status.textContent = message;
  window.clearTimeout(clearing);
  clearing = window.setTimeout(() => status.replaceChildren(), 2500);
}
