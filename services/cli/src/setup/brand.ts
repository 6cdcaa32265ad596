export const BRAND = {
  name: 'Rookery',
  summary: 'Ask in chat, and Rookery sees it through.',
  colour: '#4f52c9',
};
