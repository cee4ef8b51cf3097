// Ends the process if its Node is too old for the scripts, which run TypeScript and use Node's support for proxies.
const [MAJOR, MINOR] = [24, 14];
const [major, minor] = process.versions.node.split('.').map(Number);

if (major < MAJOR || (major === MAJOR && minor < MINOR)) {
  console.error(`This needs Node ${MAJOR}.${MINOR} or later, but found ${process.versions.node}.
npm has not installed one, as it has none for an Intel Mac or Windows on Arm.
Install Node ${MAJOR} from https://nodejs.org, and run npm run setup.`);
  process.exit(1);
}
