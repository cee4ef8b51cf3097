import { App, Validations } from 'aws-cdk-lib';
import { AwsSolutionsChecks } from 'cdk-nag';
import { readSettings, SettingError } from './settings.ts';
import { KnapsackStack } from './stack.ts';

const app = new App();
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
try {
  new KnapsackStack(app, readSettings(app.node.getAllContext()));
} catch (error) {
  if (!(error instanceof SettingError)) throw error;
  console.error(`Cannot synthesize: ${error.message}.`);
  process.exit(1);
}
