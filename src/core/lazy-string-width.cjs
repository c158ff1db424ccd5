// Loading string-width takes a fifth of a start, and most first frames never need it.
// package.json picks this file only where Node can require an ES module.
let stringWidth;

module.exports = (text, options) => {
  stringWidth ??= require('string-width').default;
  return stringWidth(text, options);
};
