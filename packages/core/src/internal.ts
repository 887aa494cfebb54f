// What Edgefax's own packages share. It is promised to nobody, and may change in any release.
export { tunedFrame, withLocalClocks } from './display/live.ts';
export { parseSize, SIZE_RULE } from './drawing/television.ts';
export { isSettingsFile, settingsProblem } from './import/collection.ts';
export { modeOf } from './import/modes.ts';
export { causeOf, Failure } from './model/failure.ts';
export { cycleSeconds } from './model/frame.ts';
export { pageOfSortKey } from './model/page.ts';
export { forced, stopsShort, WRITE_MODES, type WriteMode } from './model/write-mode.ts';
export {
  BACKUP_PARTS,
  type BackupHead,
  type BackupItem,
  type BackupPart,
  type BackupToken,
  backupHeadSchema,
  type Keyring,
  keyringSchema,
} from './protocols/api/backup.ts';
export { type CastDevice, castDeviceSchema, type LocalCastAnswer, type LocalCastCall } from './protocols/api/cast.ts';
export { DASHCAST, dashcastMessage, MEDIA_RECEIVER } from './protocols/screen/cast-apps.ts';
export type { ShownFrame } from './protocols/screen/messages.ts';
export { frameOnScreen } from './viewdata/on-screen.ts';
