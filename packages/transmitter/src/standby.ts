import { toAirPage, toAirSettings, type Update } from '@edgefax/core/air';
import { typeset } from '@edgefax/core/compose';
import { createFrame, defaultSettings } from '@edgefax/core/pages';

const LINES = [
  '\x04\x1d\x03\x0dEDGEFAX TRANSMITTER',
  '',
  '',
  '\x02If you can read this, the Pi and the',
  '\x02television are working.',
  '',
  '\x07No pages have come from the server',
  '\x07yet. They will appear by themselves.',
  '',
  "\x06If they do not, the transmitter's log",
  '\x06and its doctor command say why.',
];

/** What goes on air when there is neither a server nor a cache. The first real update replaces it. */
export function standbyUpdate(): Update {
  const frame = createFrame();
  typeset(
    frame,
    LINES.map((line, index) => [index + 3, line]),
  );
  const settings = {
    ...toAirSettings(defaultSettings('edgefax')),
    timeZone: '',
  };
  return {
    epoch: '',
    from: 0,
    to: 0,
    more: false,
    settings,
    notice: null,
    pages: [toAirPage({ id: '100', frames: [frame] }, false)],
  };
}
