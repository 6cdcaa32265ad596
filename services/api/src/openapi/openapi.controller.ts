import { Controller, Get } from '@nestjs/common';
import { API_PREFIX } from '@rookery/schemas/api';
import { Public } from '../rest';
import { openApiDocument } from './document';

@Controller(API_PREFIX)
export class OpenApiController {
  #document: object | undefined;

  @Public()
  @Get('openapi.json')
  document(): object {
    return (this.#document ??= openApiDocument());
  }
}
