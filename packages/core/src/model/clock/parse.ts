/**
 * An ISO 8601 date or time, in milliseconds since 1970; undefined if it is neither. Without a zone it is UTC, where
 * `Date.parse` would use whatever zone the computer is in. A space stands for T, or for the + that a URL loses.
 */
export function parseTime(text: string): number | undefined {
  const [, date, time = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+ ]\d\d:?\d\d)?)?$/i.exec(text.trim()) ?? [];
  const parsed = Date.parse(
    `${date}T${time}${zone
      .toUpperCase()
      .replace(' ', '+')
      .replace(/(\d\d):?(\d\d)/, '$1:$2')}`,
  );
  // Engines roll 30 February over into March.
  return Number.isNaN(parsed) || new Date(`${date}T00:00Z`).toISOString().slice(0, 10) !== date ? undefined : parsed;
}

/** The same, or a date as e-mail and feeds write it. */
export function parseLooseTime(text: string): number | undefined {
  if (!/^\W*(\w+,? +)?(\d\d? +[a-z]{3,9}|[a-z]{3,9} +\d\d?,?) +\d{2,4}\b/i.test(text)) return parseTime(text);
  const zoned = text
    .replace(/\b(BST|CET)$/, '+0100')
    .replace(/\bCEST$/, '+0200')
    .replace(/( \d\d?:\d\d(:\d\d)?| \d{4})$/, '$1 GMT');
  return Date.parse(zoned) || undefined;
}
