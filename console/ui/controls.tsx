// The controls with which the user asks for a change and confirms it.
import { Button, type ButtonProps, Group, Modal, Radio, Stack, Tooltip } from "@mantine/core";
import { useWindowEvent } from "@mantine/hooks";
import {
  type MouseEvent,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useState,
} from "react";
import { CLASSES, type ShownClass } from "./badges.tsx";

interface GuardedButtonProps extends ButtonProps {
  /** Why it cannot be pressed. */
  refusal: string | undefined;
  onClick: () => void;
  "aria-label"?: string;
}

/** A press takes the focus from a field, which can change the form and move the button from under the pointer. */
function holdPointer({ currentTarget, pointerId }: PointerEvent): void {
  currentTarget.setPointerCapture(pointerId);
}

/** The first half of a double click may put something else under the pointer, which the second must not press. */
function ignoreSecondClick(event: MouseEvent): void {
  const isOnField = event.target instanceof Element && event.target.closest("label, input") !== null;
  if (event.detail > 1 && !isOnField) event.stopPropagation();
}

/** A button that says why it is off. It stays focusable, so that the keyboard finds the reason too. */
export function GuardedButton({ refusal, onClick, ...props }: GuardedButtonProps): ReactElement {
  const isOff = refusal !== undefined;
  return (
    <Tooltip label={refusal} disabled={!isOff}>
      <Button
        {...props}
        aria-disabled={isOff}
        data-disabled={isOff}
        onClick={isOff ? undefined : onClick}
        onClickCapture={ignoreSecondClick}
        onPointerDown={holdPointer}
      />
    </Tooltip>
  );
}

interface ClassChoiceProps<Option extends ShownClass> {
  options: readonly Option[];
  value: Option;
  description?: string;
  onChange: (value: Option) => void;
}

export function ClassChoice<Option extends ShownClass>({
  options,
  ...group
}: ClassChoiceProps<Option>): ReactElement {
  return (
    <Radio.Group label="Class" {...group}>
      <Stack gap="xs" mt="xs">
        {options.map((option) => (
          <Radio
            key={option}
            value={option}
            label={CLASSES[option].label}
            description={CLASSES[option].meaning}
          />
        ))}
      </Stack>
    </Radio.Group>
  );
}

interface DialogProps {
  title: string;
  /** Absent when there is nothing to agree to. */
  confirm?: { label: string; isHarmful?: boolean; isReady?: boolean; run: () => void };
  isBusy: boolean;
  closeLabel?: string;
  onClose: () => void;
  children: ReactNode;
}

/** Asks before a change. The focus never starts on the button that makes it. */
export function Dialog({ title, confirm, isBusy, closeLabel, onClose, children }: DialogProps): ReactElement {
  // Back may lead to the same page with other filters.
  useWindowEvent("popstate", onClose);
  const [opener] = useState(document.activeElement);
  useEffect(
    () => () => {
      if (opener instanceof HTMLElement) opener.focus();
    },
    [opener],
  );
  return (
    <Modal
      opened
      size="lg"
      title={title}
      returnFocus={false}
      onClickCapture={ignoreSecondClick}
      onClose={isBusy ? () => undefined : onClose}
    >
      <Stack>
        {children}
        <Group justify="flex-end" gap="sm" mt="xs">
          <Button variant="default" disabled={isBusy} onClick={onClose}>
            {closeLabel ?? (confirm ? "Cancel" : "Done")}
          </Button>
          {confirm && (
            <Button
              color={confirm.isHarmful ? "red.8" : undefined}
              disabled={confirm.isReady === false}
              loading={isBusy}
              onClick={confirm.run}
            >
              {confirm.label}
            </Button>
          )}
        </Group>
      </Stack>
    </Modal>
  );
}
