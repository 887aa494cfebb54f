// A user and password in an address. `fetch` does not send them, and no screen should show them.

function bytesOf(escaped: string): string {
  return escaped.replace(/%([0-9a-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** The address without them, and the header that carries them. */
export function splitCredentials(address: string): { url: string; headers: Record<string, string> } {
  const url = new URL(address);
  if (!url.username && !url.password) return { url: address, headers: {} };
  const Authorization = `Basic ${btoa(bytesOf(`${url.username}:${url.password}`))}`;
  return { url: Object.assign(url, { username: '', password: '' }).href, headers: { Authorization } };
}
