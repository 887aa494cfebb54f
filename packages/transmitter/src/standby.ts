import { toAirPage, toAirSettings, type Update } from '@edgefax/core/air';
import { typeset } from '@edgefax/core/compose';
import { createFrame, defaultSettings } from '@edgefax/core/pages';

const REASONS = {
  waiting: ['No pages have come from the server', 'yet. They will appear by themselves.'],
  refused: ['The server has refused this Pi. With', 'a valid token, its pages will return.'],
};

const textFor = (reason: keyof typeof REASONS): string[] => [
  '\x04\x1d\x03\x0dEDGEFAX TRANSMITTER',
  '',
  '',
  '\x02If you can read this, the Pi and the',
  '\x02television are working.',
  '',
  ...REASONS[reason].map((line) => `\x07${line}`),
  '',
  "\x06If they do not, the transmitter's log",
  '\x06and its doctor command say why.',
];

/** What goes on air when there are no pages to send. The first real update replaces it. */
export function standbyUpdate(reason: keyof typeof REASONS): Update {
  const frame = createFrame();
  typeset(
    frame,
    textFor(reason).map((line, index) => [index + 3, line]),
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
