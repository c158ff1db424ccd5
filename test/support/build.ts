// Runs before the tests. The programs that they start use the built package, which loads in half the time of its source.
export { bundleForNode as setup } from '../../scripts/bundle.mjs';
