// The decoder is slow to import, so Node's copy of the package loads it when a file is first read.
exports.legacyHookDecode = (bytes, encoding) =>
  require('@exodus/bytes/encoding-lite.js').legacyHookDecode(bytes, encoding);
