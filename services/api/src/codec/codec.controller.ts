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

const bytes = z.base64().transform((text) => Buffer.from(text, 'base64'));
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
  return {
    payloads: payloads.map(({ metadata, data }) => ({
      metadata: Object.fromEntries(
        Object.entries(metadata ?? {}).map(([key, value]) => [key, base64(value)]),
      ),
      data: base64(data),
    })),
  };
}

/** Protobuf decodes missing bytes, such as an empty result's, as a plain array. */
function base64(value: Payload['data']): string {
  return Buffer.from(value ?? []).toString('base64');
}
