import { bucketNames, createS3 } from '../store/clients.ts';
import type { Handler } from './http.ts';
import { createJobsHandler } from './jobs.ts';

export const handler: Handler = createJobsHandler(createS3(4_000), bucketNames());
