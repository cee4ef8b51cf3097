// Runs the CDK app once for each pair of a folder and a context. They share the validator, which takes seconds to load.
import cdk from '../../cdk.json' with { type: 'json' };

// The checkout's owner keeps their own settings there too.
const flags = Object.fromEntries(Object.entries(cdk.context).filter(([name]) => name.startsWith('@')));

for (const [folder, context] of JSON.parse(process.argv[2])) {
  process.env.CDK_OUTDIR = folder;
  process.env.CDK_CONTEXT_JSON = JSON.stringify({ ...flags, 'aws:cdk:bundling-stacks': [], ...context });
  await import(`../../infra/app.ts?${encodeURIComponent(folder)}`);
}
