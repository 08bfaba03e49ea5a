import type { ComponentProps, ReactNode } from 'react';

export function Form({
  onSubmit,
  ...rest
}: Omit<ComponentProps<'form'>, 'onSubmit'> & { onSubmit: () => void }): ReactNode {
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        // React would pass it on to a form whose dialog holds this one.
        event.stopPropagation();
        onSubmit();
      }}
      {...rest}
    />
  );
}
