import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { animateCommand } from './commands/animate.ts';
import { captionCommand, noticeCommand } from './commands/announce.ts';
import { backupCommand, restoreCommand } from './commands/backup.ts';
import { castCommand } from './commands/cast.ts';
import { convertCommand } from './commands/convert.ts';
import { deployCommand } from './commands/deploy.ts';
import { deviceCommand } from './commands/device.ts';
import { dialCommand } from './commands/dial.ts';
import { doctorCommand } from './commands/doctor.ts';
import { exportCommand } from './commands/export.ts';
import { historyCommand } from './commands/history.ts';
import { imageCommand } from './commands/image.ts';
import { importCommand } from './commands/import.ts';
import { monitorCommand } from './commands/monitor.ts';
import { recordCommand } from './commands/record.ts';
import { layoutsCommand, renderCommand } from './commands/render.ts';
import { replayCommand } from './commands/replay.ts';
import { searchCommand } from './commands/search.ts';
import { serveCommand } from './commands/serve.ts';
import { showCommand } from './commands/show.ts';
import { sourceCommand } from './commands/source.ts';
import { streamCommand } from './commands/stream.ts';
import { telesoftwareCommand } from './commands/telesoftware.ts';
import { tokenCommand } from './commands/token.ts';
import { transmitCommand } from './commands/transmit.ts';
import { viewdataCommand } from './commands/viewdata.ts';
import { withExamples } from './flags.ts';

/** Under the headings that `--help` gives them. */
const COMMANDS = {
  'Run a server:': [serveCommand, deployCommand, tokenCommand, backupCommand, restoreCommand],
  'Publish pages:': [importCommand, imageCommand, sourceCommand],
  'Look at pages:': [showCommand, searchCommand, historyCommand, castCommand],
  'Make files:': [exportCommand, convertCommand, renderCommand, layoutsCommand, animateCommand],
  'Broadcast:': [transmitCommand, streamCommand, captionCommand, noticeCommand, deviceCommand, doctorCommand],
  'Check and record a broadcast:': [monitorCommand, recordCommand, replayCommand],
  'Viewdata:': [dialCommand, viewdataCommand, telesoftwareCommand],
};

export function createProgram(): Command {
  const program = new Command('edgefax')
    .description('A teletext service for the web, Chromecasts and real televisions')
    .version(manifest.version);
  for (const [heading, commands] of Object.entries(COMMANDS))
    for (const create of commands) program.addCommand(create().helpGroup(heading));
  program.commandsGroup('Help:').helpCommand(true);
  return withExamples(program, [
    'edgefax serve --demo',
    'edgefax import ./pages --service mine',
    'edgefax transmit --service mine | teletext -',
  ]);
}
