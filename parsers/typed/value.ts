/** A typed value cannot be read. The message is one or two sentences: why, if it is not plain, and what to give. */
export class TypedValueError extends Error {
  override readonly name: string = 'TypedValueError';
}

/** Text with the dashes, blanks and marks of word processors and web pages turned into a keyboard's. */
export function plainSpelling(text: string): string {
  if (/^[!-&(-~]*$/.test(text)) return text;
  return text
    .replace(/[\u200b-\u200f\u202a-\u202e\u2066-\u2069\ufeff]/g, '')
    .replace(/[º˚]/g, '°')
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .normalize('NFKC')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/\s+/g, ' ')
    .trim();
}
