import { parseRepositoryField, type Repository } from '../commit/repository.js';
import { type Project, rootOf } from './project.js';

/** The git tag of one version of a workspace. */
export function tagOf({ settings, workspaces }: Project, name: string, version: string): string {
  const template = settings.tagName ?? (workspaces.size === 1 ? 'v{version}' : '{name}@{version}');
  return template.replace(/\{(name|version)\}/g, (_, key: string) => (key === 'name' ? name : version));
}

/** The repository that the root `package.json` names. */
export function declaredRepository(project: Project): Repository | undefined {
  return parseRepositoryField(rootOf(project)?.json.repository, project.settings.repositoryHost);
}
