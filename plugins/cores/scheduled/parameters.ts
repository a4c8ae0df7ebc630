import { plugin } from '../../../kernel/index.js';
import { STATIC_SCHEDULER } from '../../contracts/index.js';

export const scheduler = plugin(STATIC_SCHEDULER, 'regions', 'Turns the RISC-V program into the code that it runs.');
