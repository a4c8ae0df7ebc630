/** A predictor alone, and a front end's ways of calling it. */
import {
  Branch,
  Guess,
  HART,
  type Hart,
  MAX_IN_FLIGHT,
  type Oracle,
  ORACLE,
  type Predictor,
  PREDICTOR,
  ValueFile,
} from '../../plugins/contracts/index.js';
import { bareComposer, buildSubject, type Subject } from './check.js';

export type Fields = Partial<Branch>;

export interface Fetched {
  readonly branch: Branch;
  readonly guess: Guess;
}

export interface PredictorBench {
  readonly predictor: Predictor;
  /** The committed registers. */
  readonly values: ValueFile;
  predict(fields: Fields, guess?: Guess): Fetched;
  /** Predicts and follows. */
  fetch(fields: Fields): Fetched;
  /** Predicts, follows and trains. */
  execute(fields: Fields): Fetched;
  statistics(): Record<string, number>;
}

/** `foresee` stands in for the oracle. */
export function buildPredictor(subject: Subject, foresee: Oracle['foresee']): PredictorBench {
  const values = new ValueFile();
  const composer = bareComposer(subject.registry)
    .provide(ORACLE, { foresee })
    .provide(HART, { values } as Hart);
  const predictor = buildSubject(composer, PREDICTOR, subject, 'predictor');
  let slots = 0;

  function predict(fields: Fields, guess = new Guess()): Fetched {
    const branch = new Branch(slots++ % MAX_IN_FLIGHT);
    Object.assign(branch, { fallThrough: ((fields.pc ?? 0) + 4) | 0, leansTaken: fields.taken ?? false }, fields);
    predictor.predict(branch, guess);
    return { branch, guess };
  }

  function fetch(fields: Fields): Fetched {
    const fetched = predict(fields);
    predictor.follow?.(fetched.branch);
    return fetched;
  }

  function execute(fields: Fields): Fetched {
    const fetched = fetch(fields);
    predictor.train(fetched.branch);
    return fetched;
  }

  return { predictor, values, predict, fetch, execute, statistics: () => composer.statistics.snapshot() };
}
