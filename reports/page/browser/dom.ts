export function byId<Found extends Element = HTMLElement>(id: string): Found {
  return within(document, `#${id}`);
}

export function within<Found extends Element = HTMLElement>(parent: ParentNode, selector: string): Found {
  return parent.querySelector(selector) as Found;
}

const ARRAY_TYPES = { Float64Array, Float32Array, Int32Array, Int16Array } as const;

/** What a script element holds, with its typed arrays made whole again. */
export function dataOf<Data>(script: Element): Data {
  return JSON.parse(script.textContent ?? '', (_, value) => {
    if (typeof value?.base64 !== 'string') return value;
    const text = atob(value.base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new ARRAY_TYPES[value.arrayType as keyof typeof ARRAY_TYPES](bytes.buffer);
  });
}

let clearing: number | undefined;

/** Tells the reader, for a moment, what a button did. */
export function announce(message: string): void {
  const status = byId('status');
  status.textContent = message;
  window.clearTimeout(clearing);
  clearing = window.setTimeout(() => status.replaceChildren(), 2500);
}
