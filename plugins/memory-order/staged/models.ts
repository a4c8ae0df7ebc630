/**
 * The memory units of Pereira and Chaves Filho, Avaliação de Modelos de Acesso à Memória de Dados em Arquiteturas Super
 * Escalares. Each model adds one ability to the one before.
 */
import { definePlugin, limit, type Plugin } from '../../../kernel/index.js';
import { MEMORY_ORDER, ORACLE } from '../../contracts/index.js';
import { alwaysWait, dependenceOracle } from '../dependence-predictors.js';
import { needs, StagedUnit } from './staged-unit.js';
import type { Model } from './stages.js';

const parameters = {
  entries: limit({
    default: 'unlimited',
    min: 1,
    max: 4096,
    unit: 'entries',
    description: 'How many loads and stores may be uncommitted.',
  }),
};

const MODEL_0: Model = { pipelined: false, waiting: 'inPlace', speculates: false, forwards: false, oneCycle: false };
const MODEL_1: Model = { ...MODEL_0, pipelined: true };
const MODEL_2: Model = { ...MODEL_1, waiting: 'queue', forwards: true };
const MODEL_3: Model = { ...MODEL_2, speculates: true };
const MODEL_4: Model = { ...MODEL_3, waiting: 'files', forwards: false };
const IDEAL: Model = { ...MODEL_4, forwards: true, oneCycle: true };

function realModel(name: string, summary: string, model: Model): Plugin {
  return definePlugin({
    kind: MEMORY_ORDER,
    name,
    summary,
    parameters,
    needs,
    create: ({ entries }, services, context) =>
      new StagedUnit(model, entries, alwaysWait.create({}, {}, context), services, context.statistics),
  });
}

export const stagedModels: Plugin[] = [
  realModel('model0', 'Three stages, one access at a time, in order and never speculative', MODEL_0),
  realModel('model1', 'Model 0 pipelined; a miss holds up all behind it', MODEL_1),
  realModel('model2', 'Model 1 with a queue in which misses wait while hits pass', MODEL_2),
  realModel('model3', 'Model 2 with speculative loads; speculative stores wait in the queue and forward', MODEL_3),
  realModel('model4', 'Model 3 issuing out of order; a possible conflict waits until it is oldest', MODEL_4),
  definePlugin({
    kind: MEMORY_ORDER,
    name: 'modelIdeal',
    summary: 'The limit of models 0 to 4 on a cache: one-cycle hits, and waiting only for true overlaps',
    parameters,
    needs: { ...needs, oracle: ORACLE },
    create: ({ entries }, services, context) =>
      new StagedUnit(IDEAL, entries, dependenceOracle.create({}, services, context), services, context.statistics),
  }),
];
