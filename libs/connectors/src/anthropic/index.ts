export { AnthropicModel, type AnthropicOptions } from './model';
export type {
  ModelContent,
  ModelMessage,
  ModelReply,
  ModelRequest,
  ModelTool,
  Usage,
} from './types';
