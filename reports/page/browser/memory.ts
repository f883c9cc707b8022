// Keeps what the reader has chosen with the page's entry in the history, so that Back and Reload return to it.

/** Times and names, not indices, as the page may have been written anew since. */
export interface ReadersPlace {
  readonly timeS: number;
  readonly spanS: readonly [number, number];
  readonly method: string;
}

/** Browsers refuse a page that writes to the history many times a second. */
const PAUSE_MS = 400;

export function recalledPlace(): ReadersPlace | undefined {
  return typeof history.state?.timeS === 'number' ? history.state : undefined;
}

/** Returns what to call whenever the place has changed. */
export function rememberPlace(placeOf: () => ReadersPlace): () => void {
  let timer: number | undefined;
  const save = (): void => history.replaceState(placeOf(), '');
  // A link may be followed before the pause ends, and one within the page starts an entry with no state.
  document.addEventListener('click', ({ target }) => (target as Element).closest?.('a') && save(), true);
  window.addEventListener('hashchange', save);
  return () => {
    window.clearTimeout(timer);
    timer = window.setTimeout(save, PAUSE_MS);
  };
}
