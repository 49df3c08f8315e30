import { detectEncoding, toBuffer } from 'yarn-changelog-core/text/encoding.js';
import { locator } from 'yarn-changelog-core/text/position.js';
import type { SourceFile } from 'yarn-changelog-core/text/read.js';
import { Failure, messageOf, RETRY } from '../failure.js';

/** For another tool's file, which is read as that tool reads it: as UTF-8. */
export function unparsable({ path, content }: SourceFile, line: number, reason: string): Failure {
  return detectEncoding(toBuffer(content)).startsWith('utf-16')
    ? new Failure(`${path}:1 is in UTF-16.`, 'Save it as UTF-8.')
    : new Failure(`${path}:${line} is not valid ${reason}`, RETRY);
}

/** Words the error of `JSON.parse`. */
export function unparsableJson(file: SourceFile, error: unknown): Failure {
  const offset = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? 0);
  return unparsable(file, locator(toBuffer(file.content).toString())(offset).line, `JSON: ${messageOf(error)}`);
}
