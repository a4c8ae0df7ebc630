export { formatCount, formatShare } from '../../lab/analysis/numbers.js';
