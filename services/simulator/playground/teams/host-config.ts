const color = (value: string, subtle = value) => ({ default: value, subtle });

const foregroundColors = {
  default: color('#1b1f33', '#5d6379'),
  accent: color('#4b50b8'),
  good: color('#0f7549'),
  warning: color('#8a5a00'),
  attention: color('#b42332'),
};

const on = (backgroundColor: string) => ({ backgroundColor, foregroundColors });

/** How Adaptive Cards look here. */
export const hostConfig = {
  fontFamily: 'inherit',
  fontSizes: { small: 12, default: 14, medium: 15, large: 17, extraLarge: 22 },
  fontWeights: { lighter: 400, default: 400, bolder: 650 },
  spacing: { small: 4, default: 8, medium: 12, large: 18, extraLarge: 24, padding: 14 },
  separator: { lineThickness: 1, lineColor: '#e1e3ec' },
  containerStyles: {
    default: on('#ffffff'),
    emphasis: on('#f4f5f9'),
    accent: on('#ecedfb'),
    good: on('#e6f5ed'),
    warning: on('#fdf4dc'),
    attention: on('#fdebec'),
  },
  actions: {
    maxActions: 6,
    spacing: 'medium',
    buttonSpacing: 8,
    actionAlignment: 'left',
    showCard: { actionMode: 'inline', inlineTopMargin: 12, style: 'emphasis' },
  },
};
