import {
  Controller,
  HttpCode,
  Inject,
  Options,
  Post,
  Req,
  UnprocessableEntityException,
} from '@nestjs/common';
import { EncryptionCodec, messageOf, type Runtime } from '@rookery/runtime';
import type { Payload } from '@temporalio/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Public, Requires } from '../rest';
import { readBody } from '../rest/input';
import { RUNTIME } from '../tokens';

const bytes = z.codec(z.base64(), z.instanceof(Uint8Array), {
  decode: (text) => Buffer.from(text, 'base64'),
  encode: (data) => Buffer.from(data).toString('base64'),
});
const batchSchema = z.object({
  payloads: z.array(
    z.object({ metadata: z.record(z.string(), bytes).nullish(), data: bytes.nullish() }),
  ),
});
type Batch = z.input<typeof batchSchema>;

/** Temporal's remote codec protocol, by which its UI and CLI read and write encrypted payloads. */
@Requires('admin', { fromTemporalUi: true })
@Controller('codec')
export class CodecController {
  readonly #codec: EncryptionCodec;

  constructor(@Inject(RUNTIME) runtime: Runtime) {
    this.#codec = new EncryptionCodec(runtime.keyring);
  }

  @Post('decode')
  @HttpCode(200)
  async decode(@Req() request: FastifyRequest): Promise<Batch> {
    const { payloads } = readBody(batchSchema, request);
    const opened = await this.#codec.decode(payloads).catch((error: unknown) => {
      throw new UnprocessableEntityException(`A payload cannot be decrypted: ${messageOf(error)}`);
    });
    return toBatch(opened);
  }

  @Post('encode')
  @HttpCode(200)
  async encode(@Req() request: FastifyRequest): Promise<Batch> {
    return toBatch(await this.#codec.encode(readBody(batchSchema, request).payloads));
  }

  /** A browser sends no credential with this. The answer is in the headers that `cors.ts` sets. */
  @Public()
  @Options(['decode', 'encode'])
  @HttpCode(204)
  preflight(): void {}
}

function toBatch(payloads: Payload[]): Batch {
  const plain = payloads.map(({ metadata, data }) => ({ metadata: { ...metadata }, data }));
  return batchSchema.encode({ payloads: plain } as z.output<typeof batchSchema>);
}
