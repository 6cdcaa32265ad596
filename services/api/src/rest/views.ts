export function personView({ name, email }: { name: string; email?: string }): {
  name: string;
  email: string | null;
} {
  return { name, email: email ?? null };
}

export function timeView(time: number | Date): string {
  return new Date(time).toISOString();
}
