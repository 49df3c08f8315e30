import { PassThrough } from 'node:stream';
import type { BaseCommand } from '@yarnpkg/cli';
import { type Project, scriptUtils, ThrowReport, type Workspace } from '@yarnpkg/core';
import type { PortablePath } from '@yarnpkg/fslib';
import { npmConfigUtils, npmHttpUtils } from '@yarnpkg/plugin-npm';
import { packUtils } from '@yarnpkg/plugin-pack';
import { messageOf } from 'yarn-changelog-commands/failure.js';
import { type Registry, type Upload, uploadArguments, yarnsWords } from 'yarn-changelog-commands/host.js';
import { tryJson } from 'yarn-changelog-core/text/json.js';

function statusOf(error: unknown): number | undefined {
  return (error as { originalError?: { response?: { statusCode?: number } } }).originalError?.response?.statusCode;
}

/** The registry as `yarn npm publish` reaches it. */
export class YarnRegistry implements Registry {
  private restored: Promise<void> | undefined;

  constructor(
    private readonly yarn: BaseCommand,
    private readonly project: Project,
  ) {}

  private at(cwd: string): Workspace {
    return this.project.getWorkspaceByCwd(cwd as PortablePath);
  }

  private registryOf({ manifest }: Workspace): string {
    return npmConfigUtils.getPublishRegistry(manifest, { configuration: this.project.configuration });
  }

  async lookUp(cwd: string): ReturnType<Registry['lookUp']> {
    const workspace = this.at(cwd);
    const ident = workspace.anchoredLocator;
    const options = {
      configuration: this.project.configuration,
      registry: this.registryOf(workspace),
      ident,
      authType: npmHttpUtils.AuthType.BEST_EFFORT,
    };
    try {
      return { status: 200, body: tryJson(String(await npmHttpUtils.get(npmHttpUtils.getIdentUrl(ident), options))) };
    } catch (error) {
      const status = statusOf(error);
      if (status === undefined) throw new Error(yarnsWords(messageOf(error)), { cause: error });
      return { status };
    }
  }

  async pack(cwd: string): Promise<string[]> {
    const workspace = this.at(cwd);
    const report = new ThrowReport();
    let files: string[] = [];
    await (this.restored ??= this.project.restoreInstallState());
    await scriptUtils.maybeExecuteWorkspaceLifecycleScript(workspace, 'prepublish', { report });
    await packUtils.prepareForPack(workspace, { report }, async () => {
      files = await packUtils.genPackList(workspace);
    });
    return files;
  }

  async upload(cwd: string, options: Upload): Promise<void> {
    let said = '';
    const stdout = new PassThrough().on('data', (chunk: Buffer) => (said += chunk.toString()));
    const code = await this.yarn.cli.run(uploadArguments(options), { cwd: this.at(cwd).cwd, stdout, stderr: stdout });
    if (code !== 0) throw new Error(yarnsWords(said));
  }

  hasToken(cwd: string): boolean {
    const workspace = this.at(cwd);
    const auth = npmConfigUtils.getAuthConfiguration(this.registryOf(workspace), {
      configuration: this.project.configuration,
      ident: workspace.anchoredLocator,
    });
    return Boolean(auth.get('npmAuthToken') || auth.get('npmAuthIdent'));
  }
}
