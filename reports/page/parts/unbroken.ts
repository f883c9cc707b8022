import { escapeMarkup } from '../../text/text.js';

/** Text as HTML in which no line breaks inside `best-n`, `2020-06-25`, `N = 7` or `1.13 m`. Words longer than `most` may break. */
export function unbroken(text: string, most: number = 20): string {
  return escapeMarkup(text).replace(/\w+(-\w+)+|\d[\d.]* m\b|\bN = \d+/g, (word) =>
    word.length <= most ? `<span class="whole">${word}</span>` : word,
  );
}
