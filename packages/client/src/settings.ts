import { shortenedLimits } from '@edgefax/core/internal';
import type { Settings } from '@edgefax/core/pages';
import type { ServiceClient } from './client.ts';
import { hasStatus } from './errors.ts';

/** Applies the settings that came with some files. Returns those that were left out, since they need an admin. */
export async function importSettings(service: ServiceClient, settings: Partial<Settings>): Promise<string[]> {
  try {
    await service.call('PUT', '', { body: settings });
    return [];
  } catch (error) {
    const present = hasStatus(error, 403) ? await service.find('') : undefined;
    const refused: string[] = present ? shortenedLimits(present, settings) : [];
    if (refused.length === 0) throw error;
    const body = Object.fromEntries(Object.entries(settings).filter(([name]) => !refused.includes(name)));
    await service.call('PUT', '', { body });
    return refused;
  }
}

export const describeRefusedSetting = (name: string): string =>
  `${name} is left as it was, since only an admin can shorten history`;
