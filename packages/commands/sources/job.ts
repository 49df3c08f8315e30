// How the executable hands work to a Yarn that has the plugin loaded. It goes through a file, since no command line
// on Windows can carry every note.
import type { Finishing } from './host.js';

export const JOB_COMMAND = 'changelog-job';

/** A whole command, or the end of a release. Yarn answers the second by overwriting the file with how it `Finished`. */
export type Job = { command: string; args: string[] } | { finishing: Finishing };
