import 'reflect-metadata';
import { Reflector } from '@nestjs/core';
import { AccessGuard } from './access.guard';

test('a route with neither a role nor the public mark is closed to everyone', async () => {
  const guard = new AccessGuard(
    new Reflector(),
    ...([] as unknown as [never, never, never, never]),
  );
  const context = { getHandler: () => () => 'secret', getClass: () => Object };
  await expect(guard.canActivate(context as never)).rejects.toMatchObject({ status: 403 });
});
