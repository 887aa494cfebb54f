// What layouts need from files, as source: their templates, the world's outlines, and the names of Windows' time zones.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { feature } from 'topojson-client';
import { saveGenerated } from './generated.ts';

const LAYOUTS = 'packages/core/src/layouts';
/** About 5 km, which is one block of the closest map. */
const STEPS_PER_DEGREE = 20;

const jsonAt = (path: string) => JSON.parse(readFileSync(`node_modules/${path}`, 'utf8'));
const save = (name: string, source: string): void => saveGenerated(`${LAYOUTS}/${name}`, 'layouts', source);

/** Each point as its distance from the last, which is short to write. */
function stepsOf(ring: number[][]): number[] {
  let [x, y] = [0, 0];
  const turn = 360 * STEPS_PER_DEGREE;
  const steps = ring.flatMap(([longitude, latitude], at) => {
    const far = Math.round(longitude * STEPS_PER_DEGREE) - x;
    // Across the date line, the short way round.
    const step = [at === 0 ? far : far - turn * Math.round(far / turn), Math.round(latitude * STEPS_PER_DEGREE) - y];
    [x, y] = [x + step[0], y + step[1]];
    return at > 0 && step.every((each) => each === 0) ? [] : step;
  });
  // Antarctica's coast goes once round the world, and is closed through the pole.
  return x === steps[0] ? steps : [...steps, 0, -90 * STEPS_PER_DEGREE - y, steps[0] - x, 0];
}

function saveCountries(): void {
  const world = jsonAt('world-atlas/countries-50m.json');
  const { features } = feature(world, world.objects.countries) as unknown as GeoJSON.FeatureCollection<
    GeoJSON.Polygon | GeoJSON.MultiPolygon
  >;
  const countries = features.map(({ geometry }) =>
    (geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat()).map(stepsOf),
  );
  save(
    'map/countries',
    `export const STEPS_PER_DEGREE = ${STEPS_PER_DEGREE};\nexport const COUNTRIES: string = '${JSON.stringify(countries)}';`,
  );
}

function saveWindowsZones(): void {
  const rows: { mapZone: Record<string, string> }[] = jsonAt('cldr-core/supplemental/windowsZones.json').supplemental
    .windowsZones.mapTimezones;
  const zones = rows
    .filter(({ mapZone }) => mapZone._territory === '001')
    .map(({ mapZone }) => [mapZone._other, mapZone._type]);
  save(
    'data/calendar/windows-zones',
    `export const WINDOWS_ZONES: Record<string, string | undefined> = ${JSON.stringify(Object.fromEntries(zones))};`,
  );
}

function saveTemplates(): void {
  const pathOf = (name: string): string => `${LAYOUTS}/built-in/${name}/${name}.liquid`;
  const names = readdirSync(`${LAYOUTS}/built-in`).filter((name) => existsSync(pathOf(name)));
  const templates = Object.fromEntries(names.map((name) => [name, readFileSync(pathOf(name), 'utf8')]));
  save('built-in/templates', `export const TEMPLATES: Record<string, string> = ${JSON.stringify(templates)};`);
}

export function buildLayouts(): void {
  saveCountries();
  saveWindowsZones();
  saveTemplates();
}
