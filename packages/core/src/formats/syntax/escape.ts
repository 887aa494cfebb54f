/** Text made safe inside an HTML or XML element or quoted attribute. Control characters, which XML forbids, are dropped. */
export function escapeMarkup(text: string): string {
  return text.replace(/[\x00-\x1f\ufffe\uffff]/g, '').replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
