import type { NewNote } from '../draft/edit.js';
import { inlineText } from '../markdown/escape.js';
import type { Sections } from '../settings/sections.js';

const SUBJECT = /^([a-z]+)(?:\(([^()]*)\))?(!)?: +(\S.*)$/i;
const FOOTER = /^(?:BREAKING[ -]CHANGES?|[\w-]+)(?:: | #|:$)/;
const BREAKING_FOOTER = /^BREAKING[ -]CHANGES?:/;
/** Types in common use that no default section is named after. */
const OTHER_TYPES = ['style', 'revert'];

/** Whether `git rebase --autosquash` is meant to fold this commit into another. */
export function isFixup(message: string): boolean {
  return /^(?:fixup|squash|amend)! /.test(message);
}

/** Each footer runs to the next one, as the Conventional Commits specification has it. */
function breakingFooters(lines: readonly string[]): string[] {
  const footers: string[] = [];
  let open = false;
  for (const line of lines) {
    if (BREAKING_FOOTER.test(line)) {
      footers.push(line.replace(BREAKING_FOOTER, ''));
      open = true;
    } else if (FOOTER.test(line) && /^(?:\w+(?:-\w+)+|refs?|closes|fixes|resolves|see)\b/i.test(line)) open = false;
    else if (open) footers.push(`${footers.pop()} ${line}`);
  }
  return footers.filter((footer) => footer.trim() !== '');
}

/** The notes for a commit, or none if its subject is not a Conventional Commit's of a type that we can place. */
export function notesOfCommit(message: string, sections: Sections, standard: Sections): NewNote[] {
  const [subject = '', ...body] = message.trim().split(/\r?\n/);
  const [, word, scope, bang, description] = SUBJECT.exec(subject) ?? [];
  if (!word || !description) return [];

  const type = /^(?:chore|build)$/i.test(word) && /^deps(?:-dev)?$/.test(scope ?? '') ? 'deps' : word.toLowerCase();
  const note = (role: string, text: string): NewNote => ({
    section: sections.for(role),
    text: `- ${inlineText(text)}`,
  });
  const footers = breakingFooters(body);
  const breaking = (footers.length === 0 && bang ? [description] : footers).map((text) => note('breaking', text));
  if (bang && footers.length === 0) return breaking;

  const isKnown = sections.find(type) ?? standard.find(type) ?? OTHER_TYPES.includes(type);
  const text = type === 'revert' ? `Revert: ${description}` : description;
  return isKnown || breaking.length > 0 ? [...breaking, note(type, text)] : [];
}
