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

/** Makes buttons a toolbar: Tab stops at one of them, and the arrows move among them. */
export function asOneTabStop(toolbar: HTMLElement, buttons: readonly HTMLElement[], name: string): void {
  if (buttons.length === 0) return;
  toolbar.setAttribute('role', 'toolbar');
  toolbar.setAttribute('aria-label', name);
  for (const [i, button] of buttons.entries()) {
    button.tabIndex = i === 0 ? 0 : -1;
    button.addEventListener('focus', () => {
      for (const other of buttons) other.tabIndex = other === button ? 0 : -1;
    });
    button.addEventListener('keydown', (event) => {
      const next = { ArrowLeft: i - 1, ArrowRight: i + 1, Home: 0, End: -1 }[event.key];
      if (next === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      buttons.at(next % buttons.length)?.focus();
    });
  }
}
