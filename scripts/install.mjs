// Installs the dependencies with the pinned Yarn, unless they are there already. It needs only Node and npm.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const STAMP = 'node_modules/.installed';
const lockfile = fs.readFileSync('yarn.lock', 'utf8');

if (!fs.existsSync(STAMP) || fs.readFileSync(STAMP, 'utf8') !== lockfile) {
  const version = JSON.parse(fs.readFileSync('package.json', 'utf8')).packageManager.replace('yarn@', '');
  const registry = process.env.npm_config_registry;
  const { status } = spawnSync(`npx -y -p @yarnpkg/cli-dist@${version} -c "yarn install --immutable"`, {
    shell: true,
    stdio: 'inherit',
    // Whoever has pointed npm at a mirror needs Yarn to use it too.
    env: { ...(registry && { YARN_NPM_REGISTRY_SERVER: registry }), ...process.env },
  });
  if (status !== 0) process.exit(status ?? 1);
  fs.writeFileSync(STAMP, lockfile);
}
