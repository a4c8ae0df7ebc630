/** Draws the fields that a worker derives from the plugins' declarations. It knows no plugin. */
import type { VNode } from 'preact';
import type { FormField } from '../worker/protocol.js';

interface FieldProps {
  readonly field: FormField;
  /** `value` is YAML, or empty to remove the setting. */
  readonly onEdit: (path: readonly string[], value: string) => void;
}

function Control({ field, onEdit }: FieldProps): VNode | null {
  const { path, control, value, choices = [] } = field;
  const name = path.join('.');
  const shared = {
    'aria-label': name,
    onChange: (event: Event) => onEdit(path, (event.target as HTMLInputElement).value),
  };
  switch (control) {
    case 'group':
      return null;
    case 'flag':
      return (
        <input
          type="checkbox"
          aria-label={name}
          checked={value === 'true'}
          onChange={() => onEdit(path, String(value !== 'true'))}
        />
      );
    case 'choice':
      return (
        <select {...shared} value={value}>
          {choices.map(({ name: word, summary }) => (
            <option value={word} title={summary}>
              {word || '(none)'}
            </option>
          ))}
        </select>
      );
    case 'number':
      return <input type="number" {...shared} value={value} min={field.least} max={field.most} placeholder="not set" />;
    case 'text':
      return (
        <>
          <input
            {...shared}
            value={value}
            list={choices.length > 0 ? name : undefined}
            placeholder="not set"
            spellcheck={false}
          />
          {choices.length > 0 && (
            <datalist id={name}>
              {choices.map(({ name: word }) => (
                <option value={word} />
              ))}
            </datalist>
          )}
        </>
      );
  }
}

function Body({ field, onEdit }: FieldProps): VNode {
  const { path, fields = [], additions = [], removable, control } = field;
  return (
    <div class="fields">
      {control !== 'group' && <Row name="use" field={field} onEdit={onEdit} />}
      {fields.map((inner) => (
        <Field key={inner.path.at(-1)} field={inner} onEdit={onEdit} />
      ))}
      {additions.length > 0 && (
        <select
          aria-label={`Add to ${path.join('.')}`}
          value=""
          onChange={(event) => onEdit([...path, event.currentTarget.value], '{}')}
        >
          <option value="" disabled>
            Add…
          </option>
          {additions.map((name) => (
            <option>{name}</option>
          ))}
        </select>
      )}
      {removable && (
        <button class="link" onClick={() => onEdit(path, '')}>
          Remove {path.at(-1)}
        </button>
      )}
    </div>
  );
}

function Row({ name, field, onEdit }: FieldProps & { name: string | undefined }): VNode {
  const range =
    field.control === 'number' || field.control === 'text' ? [field.values, field.unit].filter(Boolean) : [];
  return (
    <label class="field" title={field.description}>
      <span>{name}</span>
      <Control field={field} onEdit={onEdit} />
      <span class="field-help">
        {field.description} {range.length > 0 && `(${range.join('; ')})`}
      </span>
    </label>
  );
}

export function Field({ field, onEdit }: FieldProps): VNode {
  const { path, fields = [], value, control, removable } = field;
  const name = path.at(-1);
  if (path.length === 1 || control === 'group' || removable) {
    const gist = control === 'group' && path.length === 1 ? fields.map((entry) => entry.path.at(-1)).join(', ') : value;
    return (
      <details>
        <summary>
          {name} <span class="hint">{gist || (path.length === 1 && 'none')}</span>
        </summary>
        <Body field={field} onEdit={onEdit} />
      </details>
    );
  }
  return (
    <>
      <Row name={name} field={field} onEdit={onEdit} />
      {fields.length > 0 && <Body field={{ ...field, control: 'group' }} onEdit={onEdit} />}
    </>
  );
}
