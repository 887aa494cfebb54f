// The errors that Cloudflare itself answers with, when the Worker has not been run or has been stopped.

const CAUSES: Record<number, string | undefined> = {
  1015: 'Cloudflare is limiting the rate of requests',
  1027: 'the account has used the free plan’s requests for today, which start again at 00:00 UTC',
  1101: 'the Worker threw an exception',
  1102: 'the request needed more CPU or memory than Cloudflare’s plan allows',
};

/** The number in an error's body, which may be plain text, JSON or a web page. */
export function cloudflareCode(body: string): number | undefined {
  const code = /\berror(?:[ _-]?code)?(?:["\s:>]|<[^<>]{0,80}>){1,12}(1\d{3})\b/i.exec(body.slice(0, 20_000))?.[1];
  return code === undefined ? undefined : Number(code);
}

export function cloudflareCause(code: number): string {
  return `${CAUSES[code] ?? 'Cloudflare refused the request'} (error ${code})`;
}
