const MOST_NAMED = 8;

/** For a message: all the names, or the first few and a count. */
export function firstFew(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED;
  return rest > 1 ? `${names.slice(0, MOST_NAMED).join(', ')} and ${rest} more` : names.join(', ');
}
