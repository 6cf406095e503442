import { Alert, Button, EmptyState, Skeleton, Stack } from "@mantine/core";
import type { UseQueryResult } from "@tanstack/react-query";
import { CloudOff, Lock, type LucideIcon, SearchX, TriangleAlert } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { hasStatus, isUnanswered } from "../client.ts";
import { duration, sentence } from "../format.ts";
import { presentIn } from "../queries.ts";

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  description?: ReactNode;
  color?: string;
  /** What to do about it. */
  children?: ReactNode;
}

export function Empty({
  icon: Icon,
  title,
  description,
  color = "gray",
  children,
}: EmptyProps): ReactElement {
  return (
    <EmptyState
      size="sm"
      variant="light"
      color={color}
      icon={<Icon strokeWidth={1.75} />}
      vars={() => ({ root: { "--empty-state-indicator-size": "24px" } })}
      title={title}
      description={description}
      className="breakable"
      maw={520}
      mx="auto"
      px="md"
      py="xl"
    >
      {children !== undefined && <EmptyState.Actions>{children}</EmptyState.Actions>}
    </EmptyState>
  );
}

export function Failure({ error, retry }: { error: Error; retry: () => void }): ReactElement {
  const description = sentence(error.message);
  if (hasStatus(error, 403)) {
    return <Empty icon={Lock} title="Your account may not see this" description={description} />;
  }
  if (hasStatus(error, 404)) return <Empty icon={SearchX} title="Not found" description={description} />;
  return (
    <div role="alert">
      <Empty icon={CloudOff} color="red" title="This could not be loaded" description={description}>
        <Button variant="default" onClick={retry}>
          Try again
        </Button>
      </Empty>
    </div>
  );
}

export function Warning({ title, color = "yellow", children }: WarningProps): ReactElement {
  return (
    <Alert color={color} icon={<TriangleAlert size={18} />} title={title} className="breakable">
      {children}
    </Alert>
  );
}

interface WarningProps {
  title?: string;
  color?: string;
  children: ReactNode;
}

/** Why a change was not made, or is not known to have been. */
export function Refused({ error }: { error: Error | null }): ReactNode {
  if (!error) return undefined;
  const doubt = isUnanswered(error) && " The change may have been made all the same.";
  return (
    <Warning color="red">
      {sentence(error.message)}
      {doubt}
    </Warning>
  );
}

interface LoadedProps<T> {
  query: UseQueryResult<T>;
  /** How many lines stand in for the content while it loads. */
  lines?: number;
  children: (data: T) => ReactNode;
}

/** The loading and error states of a query. What could not be renewed stays in view, and says that it is old. */
export function Loaded<T>({ query, lines = 4, children }: LoadedProps<T>): ReactElement {
  const { data, error, dataUpdatedAt } = query;
  if (error && presentIn(query) === undefined) {
    return <Failure error={error} retry={() => void query.refetch()} />;
  }
  if (data === undefined) {
    return (
      <Stack role="status" aria-label="Loading" gap="sm" p="md">
        {Array.from({ length: lines }, (_, line) => (
          <Skeleton key={line} height={28} />
        ))}
      </Stack>
    );
  }
  return (
    <>
      {error && (
        <Warning>
          This is {duration((Date.now() - dataUpdatedAt) / 1000)} old. {sentence(error.message)}
        </Warning>
      )}
      {children(data)}
    </>
  );
}
