import { Refusal } from '@edgefax/client';
import { PAGE_ID_RULE } from '@edgefax/core/internal';
import { parsePageId } from '@edgefax/core/pages';

/** Undefined stands for wherever the service starts. */
export function checkPage(page: string | undefined): string | undefined {
  const id = page && parsePageId(page.trim());
  if (page && !id) throw new Refusal(400, `"${page}" will not do: ${PAGE_ID_RULE}.`);
  return id || undefined;
}

/** Splits `…/v1/services/demo` or `…/v1/services/demo/pages/100`. Undefined for any other address. */
export function serviceAddress(url: string): { service: string; page: string | undefined } | undefined {
  const [, service, page] = /^(.*\/v1\/services\/[^/?#]+)(?:\/pages\/(\w+))?\/*(?:\?.*)?$/.exec(url.trim()) ?? [];
  return service === undefined ? undefined : { service, page };
}
