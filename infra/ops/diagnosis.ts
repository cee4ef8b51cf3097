/** Something that the smoke test found wrong, with what to do about it. */
export class Diagnosis extends Error {
  override readonly name = 'Diagnosis';
  readonly advice: string;

  constructor(message: string, advice: string) {
    super(message);
    this.advice = advice;
  }
}

const SIGN_IN = 'Set AWS_PROFILE or your keys as for `cdk deploy`. If you use SSO, run `aws sso login`.';
const RENEW = `The credentials are wrong or have expired. ${SIGN_IN}`;
const ALLOW = "Use credentials of the stack's account, with its policy ClientPolicyArn attached.";
const SET_CLOCK = "This machine's clock is wrong. Set it, and try again.";

/** What AWS's words usually mean. The first match counts. */
const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/CredentialsProviderError|TokenProviderError/, SIGN_IN],
  [/Signature (expired|not yet current)|RequestTimeTooSkewed/, SET_CLOCK],
  [/security token|ExpiredToken|InvalidToken|InvalidAccessKeyId|SignatureDoesNotMatch|signature we calculated/, RENEW],
  [/AccessDenied|Forbidden|not authorized|\b403\b/, ALLOW],
];

/** Any error as a failure. `otherwise` is the advice if the error is not a refusal of the credentials. */
export function failureOf(error: unknown, otherwise: string): Diagnosis {
  if (error instanceof Diagnosis) return error;
  // `fetch` says only that it failed, and keeps the reason as the cause.
  const { name, message } = ((error as Error).cause ?? error) as Error;
  const text = name === 'Error' ? message : `${name}: ${message}`;
  return new Diagnosis(text, adviceOn(text, otherwise));
}

export function adviceOn(text: string, otherwise: string): string {
  return REFUSALS.find(([pattern]) => pattern.test(text))?.[1] ?? otherwise;
}
