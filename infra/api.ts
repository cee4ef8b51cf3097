import { RemovalPolicy } from 'aws-cdk-lib';
import { AccessLogFormat } from 'aws-cdk-lib/aws-apigateway';
import { HttpApi, type HttpMethod, LogGroupLogDestination } from 'aws-cdk-lib/aws-apigatewayv2';
import { HttpIamAuthorizer } from 'aws-cdk-lib/aws-apigatewayv2-authorizers';
import { HttpLambdaIntegration } from 'aws-cdk-lib/aws-apigatewayv2-integrations';
import { LogGroup } from 'aws-cdk-lib/aws-logs';
import { Construct } from 'constructs';
import { type ApiFunction, isOpen, ROUTES, type RouteKey } from '../lambda/api/routes.ts';
import { JOB_MARKER_SUFFIX, JOBS_PREFIX } from '../lambda/store/keys.ts';
import { except, listing, onObjects } from './rights.ts';
import { ServiceFunction } from './service-function.ts';
import type { Settings } from './settings.ts';
import type { Storage } from './storage.ts';

/** The route, not the path: a job's id opens its answers, so it stays out of this log, which names the callers. */
const ACCESS_LOG = {
  requestId: '$context.requestId',
  time: '$context.requestTime',
  ip: '$context.identity.sourceIp',
  caller: '$context.identity.userArn',
  route: '$context.routeKey',
  status: '$context.status',
  bytes: '$context.responseLength',
  milliseconds: '$context.responseLatency',
  error: '$context.integrationErrorMessage',
};

/** The HTTP API, and the functions behind it. */
export class Api extends Construct {
  readonly http: HttpApi;

  constructor(scope: Construct, id: string, settings: Settings, storage: Storage) {
    super(scope, id);
    this.http = new HttpApi(this, 'Http', { apiName: settings.stackName, createDefaultStage: false });
    const logs = new LogGroup(this, 'AccessLogs', {
      retention: settings.logRetentionDays,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    this.http.addStage('Stage', {
      stageName: '$default',
      autoDeploy: true,
      throttle: { rateLimit: settings.throttleRate, burstLimit: settings.throttleBurst },
      accessLogSettings: {
        destination: new LogGroupLogDestination(logs),
        format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
      },
    });

    const functions = this.createFunctions(settings, storage);
    for (const key of Object.keys(ROUTES) as RouteKey[]) {
      const [method, path] = key.split(' ');
      const signed = settings.auth === 'iam' && !isOpen(key);
      const [route] = this.http.addRoutes({
        path,
        methods: [method as HttpMethod],
        integration: new HttpLambdaIntegration('Integration', functions[ROUTES[key]].function),
        authorizer: signed ? new HttpIamAuthorizer() : undefined,
      });
      if (!signed) except(route, 'APIG4', isOpen(key) ? 'It holds no user data.' : 'The operator set auth=none.');
    }
  }

  private createFunctions(settings: Settings, { inputs, outputs }: Storage): Record<ApiFunction, ServiceFunction> {
    const { logRetentionDays } = settings;
    const jobs = new ServiceFunction(this, 'Jobs', {
      name: 'jobs',
      logRetentionDays,
      environment: { INPUT_BUCKET: inputs.bucketName, OUTPUT_BUCKET: outputs.bucketName },
      // A presigned URL acts with these rights.
      rights: [
        listing(inputs, outputs),
        onObjects(inputs, [`${JOBS_PREFIX}*`], 's3:GetObject', 's3:PutObject'),
        onObjects(outputs, [`${JOBS_PREFIX}*`], 's3:GetObject'),
        onObjects(outputs, [`${JOBS_PREFIX}*${JOB_MARKER_SUFFIX}`], 's3:PutObject'),
      ],
    });
    except(jobs, 'IAM5', "Job ids are random. The wildcards stay within the jobs' prefix.");
    return {
      solve: new ServiceFunction(this, 'Solve', { name: 'solve', logRetentionDays, memory: settings.solveMemory }),
      site: new ServiceFunction(this, 'Site', { name: 'site', logRetentionDays }),
      jobs,
    };
  }
}
