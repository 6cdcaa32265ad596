import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** A made-up, self-signed certificate, which is also its own authority. */
export function makeCertificate(folder: string, name: string, validFor: string) {
  const [cert, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
  const args = ['req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes'];
  const extensions = [`subjectAltName=${validFor}`, 'basicConstraints=CA:FALSE'];
  execFileSync(
    'openssl',
    [
      ...args,
      '-subj',
      `/CN=${name}`,
      '-days',
      '1',
      '-out',
      cert,
      '-keyout',
      key,
      ...extensions.flatMap((each) => ['-addext', each]),
    ],
    { stdio: 'ignore' },
  );
  return { cert, key };
}
