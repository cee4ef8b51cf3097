const common = {
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' }, module: { type: 'commonjs' } }] },
  roots: ['<rootDir>/test', '<rootDir>/lambda', '<rootDir>/infra'],
};

export default {
  testTimeout: 120_000,
  projects: [
    { ...common, displayName: 'node', testMatch: ['**/*.test.ts'] },
    { ...common, displayName: 'browser', testMatch: ['**/*.browser.ts'] },
    { ...common, displayName: 'tools', testMatch: ['**/*.tools.ts'] },
    { ...common, displayName: 'package', testMatch: ['**/*.install.ts'] },
  ],
};
