import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { MACHINE_FILE, type MachineForm } from '../worker/protocol.js';
import { Editor } from './editor.js';
import { Field } from './machine-form.js';
import { benches } from './transport.js';
import { desk, download, LETTERS, machines, setMachine } from './work.js';

/** Each change to a form starts from the result of the one before. */
let edits = Promise.resolve();

/** A machine's form above its YAML. Either changes the other. */
export function MachinePanel({ index }: { index: number }): VNode {
  const text = machines.value[index];
  const [form, setForm] = useState<MachineForm | undefined>(undefined);
  const [mistake, setMistake] = useState<string | undefined>(undefined);
  const [refusal, setRefusal] = useState<Error | undefined>(undefined);
  useEffect(() => {
    setRefusal(undefined);
    desk.call('form', text).then(
      (made) => (setForm(made), setMistake(undefined)),
      ({ message }: Error) => setMistake(message),
    );
  }, [text]);
  const onEdit = (path: readonly string[], value: string): void => {
    edits = edits
      .then(() => desk.call('edit', machines.value[index], path, value))
      .then((edited) => setMachine(index, edited), setRefusal);
  };
  const problem = benches.value[index]?.problem.value;
  const message = refusal?.message ?? mistake ?? (problem?.where === 'machine' ? problem.message : undefined);
  const save = (yaml: string): void => download(`${form?.name.replace(/[^\w.-]+/g, '') || 'machine'}.yaml`, yaml);
  return (
    <>
      <fieldset class="form" disabled={mistake !== undefined}>
        {form?.fields.map((field) => (
          <Field key={field.path[0]} field={field} onEdit={onEdit} />
        ))}
      </fieldset>
      {message !== undefined && (
        <p class="problem" role="alert">
          {message}
        </p>
      )}
      <div class="strip">
        <span class="hint grow">As a machine file</span>
        <button class="link" disabled={mistake !== undefined} onClick={() => save(text)}>
          Save YAML
        </button>
        <button
          class="link"
          disabled={mistake !== undefined}
          title="With every default filled in"
          onClick={() => save(form?.resolved ?? text)}
        >
          Save in full
        </button>
      </div>
      <div class="short-editor">
        <Editor
          label={`Machine ${LETTERS[index]} as YAML`}
          language="yaml"
          text={text}
          file={MACHINE_FILE}
          problems={mistake}
          onChange={(edited) => setMachine(index, edited)}
        />
      </div>
    </>
  );
}
