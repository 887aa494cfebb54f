import { defaultSettings, Station, toAirPage } from '@edgefax/core';

export const NOON = Date.UTC(2026, 0, 15, 12);

/** A station that is given pages directly, and run without a clock. */
export function onAir(pages, { lines, start = NOON, notice = null, ...chosen } = {}) {
  const settings = { ...defaultSettings('test'), ...chosen };
  const station = new Station();
  let [time, revision] = [start, 0];
  const put = (...changed) =>
    station.apply({
      epoch: 'e',
      from: revision,
      to: ++revision,
      more: false,
      settings,
      notice,
      pages: changed.map((page) => toAirPage(page, settings.sendBlankRows)),
    });
  put(...pages);
  station.setLines(lines);
  const nextFrame = () => {
    time += 40;
    return station.nextFrame(time - 40);
  };
  const run = (seconds) => Buffer.concat(Array.from({ length: Math.round(25 * seconds) }, nextFrame));
  return { station, run, put, caption: (caption) => station.showCaption(caption, time) };
}
