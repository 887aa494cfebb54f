import { defaultSettings, type Settings } from '@edgefax/core/pages';
import type { Section } from './api.ts';
import { field, form, tell } from './parts.ts';

const NUMBERS_OR_NULL = ['historyDays', 'historyVersions'];

const labelOf = (name: string): string =>
  name === 'top'
    ? 'TOP navigation'
    : name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** An input cannot hold attributes, so they are spelt as in a .tti file, with ␛ for the escape. */
function shown(value: unknown): string {
  if (typeof value !== 'string') return value === null ? '' : JSON.stringify(value);
  return value.replace(/[\x00-\x1f]/g, (code) => `␛${String.fromCharCode(code.charCodeAt(0) + 0x40)}`);
}

function meant(name: string, text: string, usual: unknown): unknown {
  if (usual === null && text === '') return null;
  if (typeof usual === 'string' || (usual === null && !NUMBERS_OR_NULL.includes(name)))
    return text.replace(/␛([@-_])/g, (_, letter: string) => `\x1b${letter}`);
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(`${labelOf(name)} must be like ${JSON.stringify(usual ?? 30)}.`);
  }
}

export const settings: Section = async ({ service, client, reload }) => {
  const current = await client.call('GET', '');
  const usual = Object.entries({ ...defaultSettings(service), top: false }).sort(
    ([, a], [, b]) => Number(typeof a === 'boolean') - Number(typeof b === 'boolean'),
  );
  const fields = usual.map(([name]) => {
    const value = { top: false, ...current }[name as keyof Settings];
    return field(
      labelOf(name),
      typeof value === 'boolean'
        ? { name, type: 'checkbox', defaultChecked: value }
        : { name, defaultValue: shown(value) },
    );
  });
  const inputs = form('Settings', fields, 'Save', async () => {
    // Only what was touched is sent, so that someone else's change to another setting stands.
    const changes = usual.flatMap(([name, value]) => {
      const input = inputs.elements.namedItem(name) as HTMLInputElement;
      if (input.type === 'checkbox') return input.checked === input.defaultChecked ? [] : [[name, input.checked]];
      return input.value === input.defaultValue ? [] : [[name, meant(name, input.value, value)]];
    });
    await client.call('PUT', '', { body: Object.fromEntries(changes) });
    await reload();
    tell('Saved.');
  });
  return [inputs];
};
