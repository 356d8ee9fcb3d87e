import { execFileSync } from 'node:child_process';

/** The tests under cli/ and peers/ run the built command, so it is built first. */
export default function build() {
  execFileSync('npm', ['run', 'build', '--silent'], { stdio: 'inherit' });
}
