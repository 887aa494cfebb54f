// Telstar's frames, a caller's session, and telesoftware.

export {
  frameLetter,
  type Pid,
  type Place,
  placeOf,
  type ResponseData,
  type ResponseField,
  type Viewdata,
} from './model/viewdata.ts';
export { Driver, type Host } from './viewdata/driver.ts';
export type { ActionResult, Effect, Steps } from './viewdata/effects.ts';
export { Session, type SessionOptions } from './viewdata/session.ts';
export { encodeTelesoftware, TelesoftwareDecoder } from './viewdata/telesoftware.ts';
export { HASH, Videotex } from './viewdata/videotex.ts';
