/** Who made a request to the emulator, and what IAM would be asked: each action, with the resource. */
export function accessesOf({ method, url, headers }, queueArn) {
  const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
  const [, caller] =
    /(?:^|Credential=)(\w+)\/\d{8}\//.exec(searchParams.get('X-Amz-Credential') ?? headers.authorization) ?? [];
  const operation = headers['x-amz-target']?.replace('AmazonSQS.', '');
  if (operation) return [{ caller, action: `sqs:${operation}`, resource: queueArn }];

  const [, bucket] = pathname.split('/');
  const onObject = (action) => ({ caller, action, resource: `arn:aws:s3:::${decodeURIComponent(pathname.slice(1))}` });
  // Every call to read may meet a missing key, which without this right would be a 403.
  const listing = { caller, action: 's3:ListBucket', resource: `arn:aws:s3:::${bucket}` };
  if (method === 'GET' || method === 'HEAD') return [onObject('s3:GetObject'), listing];
  const deletion = searchParams.has('uploadId') ? 's3:AbortMultipartUpload' : 's3:DeleteObject';
  const write = onObject(method === 'DELETE' ? deletion : 's3:PutObject');
  // A write on condition of an ETag also counts as a read.
  return headers['if-match'] ? [write, onObject('s3:GetObject')] : [write];
}

/** Each pair of an action and a resource pattern that the statements allow. */
export function grantsOf(statements) {
  return statements
    .filter(({ Effect }) => Effect === 'Allow')
    .flatMap(({ Action, Resource }) =>
      [Action].flat().flatMap((action) => [Resource].flat().map((pattern) => ({ action, pattern }))),
    );
}

export function allows({ role, action, pattern }, access) {
  const expression = new RegExp(`^${pattern.split('*').map(RegExp.escape).join('.*')}$`, 's');
  return role === access.caller && action === access.action && expression.test(access.resource);
}
