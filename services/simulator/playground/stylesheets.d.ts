// The bundler gathers imported stylesheets into main.css.
declare module '*.css';
