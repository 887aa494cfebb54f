import { Recovery } from '../air/capture/recover.ts';
import { TransportReader } from '../air/dvb/reader.ts';
import { looksLikeTransportStream } from '../air/dvb/sync.ts';
import type { Format } from './format.ts';
import { recoveredPages } from './syntax/recording.ts';

export const ts: Format = {
  name: 'ts',
  summary: 'A DVB transport stream, as recorded from today’s broadcasts',
  contentType: 'video/mp2t',
  extensions: ['ts', 'm2ts', 'mts', 'trp'],
  holds: 'pages',
  isStreamed: true,
  detect: ({ bytes }) => looksLikeTransportStream(bytes),
  read(source) {
    const recovery = new Recovery();
    const reader = new TransportReader(recovery.input, source.pid);
    for (const chunk of source.chunks()) reader.add(chunk);
    const { isCutShort, warnings } = reader.end();
    for (const warning of warnings) source.warn(warning);
    const pages = recoveredPages(recovery, source);
    if (isCutShort) source.cutShort('it stops in the middle of a transport packet');
    // What is missing may have been the only sending of a subpage.
    if (isCutShort || reader.losses > 0) source.declareMode(pages, 'cut');
    return pages;
  },
};
