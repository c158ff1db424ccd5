// Node's copy of the package loads it when right-to-left text is first drawn.
module.exports = () => require('bidi-js')();
