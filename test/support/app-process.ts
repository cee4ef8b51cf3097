// Runs the CDK app once for each pair of a folder and a context. They share the validator, which takes seconds to load.
import cdk from '../../cdk.json' with { type: 'json' };

for (const [folder, context] of JSON.parse(process.argv[2])) {
  process.env.CDK_OUTDIR = folder;
  process.env.CDK_CONTEXT_JSON = JSON.stringify({ ...cdk.context, 'aws:cdk:bundling-stacks': [], ...context });
  await import(`../../infra/app.ts?${encodeURIComponent(folder)}`);
}
