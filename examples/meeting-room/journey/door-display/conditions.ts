export * from '../colleague/conditions';
