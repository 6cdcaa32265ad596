export { AnthropicModel, type AnthropicOptions, type RespondOptions } from './model';
export type {
  ModelContent,
  ModelMessage,
  ModelReply,
  ModelRequest,
  ModelTool,
  Usage,
} from './types';
