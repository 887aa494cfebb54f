// What goes in a drawn page's fields.
import type { Engine, Warn } from './liquid/engine.ts';
import { textOfValue } from './liquid/filters.ts';
import { looseName } from './settings.ts';

/** Capitals, spaces and signs in a key do not matter. A list stands for its first item, unless a number, from 1, says which. */
function lookUp(value: unknown, [step, ...rest]: string[]): unknown {
  if (step === undefined || value === null || typeof value !== 'object') return step === undefined ? value : undefined;
  if (Array.isArray(value))
    return /^\d+$/.test(step) ? lookUp(value[Number(step) - 1], rest) : lookUp(value[0], [step, ...rest]);
  const entries = Object.entries(value);
  const found = entries.find(([key]) => key === step) ?? entries.find(([key]) => looseName(key) === looseName(step));
  return lookUp(found?.[1], rest);
}

/** A setting of the field's name says, in Liquid, what it holds. Otherwise its name is a path in the data. */
export function fieldValues(
  engine: Engine,
  values: { data: unknown; settings: Record<string, unknown> },
  warn: Warn,
): (name: string) => string {
  return (name) => {
    const expression = Object.hasOwn(values.settings, name) ? values.settings[name] : undefined;
    const value =
      typeof expression === 'string' ? engine.evaluate(expression, values) : lookUp(values.data, name.split('.'));
    if (value === undefined) warn(`the data has nothing for <${name}>, which is left blank`);
    return textOfValue(value);
  };
}
