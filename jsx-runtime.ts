export { Fragment, type JSX, jsx, jsxDEV, jsxs } from './components/jsx.ts';
