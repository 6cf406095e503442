// What a list is made of: its table, its search box and its pager.
import { Group, Pagination, Table, Text, TextInput, VisuallyHidden } from "@mantine/core";
import { useHotkeys } from "@mantine/hooks";
import { Search } from "lucide-react";
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { counted, figure } from "../format.ts";
import { type Filters, setFilters, useRoute } from "../route.ts";

interface DataTableProps {
  label: string;
  /** Each column's heading, and its width, in pixels or percent, unless it takes what is left. */
  columns: Readonly<Record<string, number | string | undefined>>;
  minWidth?: number;
  children: ReactNode;
}

/** Fits half of a full-HD screen. In a narrow window a row with buttons becomes a card, with the headings in its cells. */
export function DataTable({ label, columns, minWidth = 900, children }: DataTableProps): ReactElement {
  const headings = Object.keys(columns).map(
    (heading, index) => [`--heading-${index + 1}`, JSON.stringify(heading)] as const,
  );
  return (
    <Table.ScrollContainer
      minWidth={minWidth}
      type="native"
      className="ruled"
      pos="relative"
      data-cards={"Actions" in columns || undefined}
    >
      <Table aria-label={label} layout="fixed" className="breakable" style={Object.fromEntries(headings)}>
        <Table.Thead>
          <Table.Tr>
            {Object.entries(columns).map(([heading, width]) => (
              <Table.Th key={heading} w={width} scope="col">
                {heading === "Actions" ? <VisuallyHidden>{heading}</VisuallyHidden> : heading}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>{children}</Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}

/** The second line of a cell. */
export function Note({ children }: { children: ReactNode }): ReactElement {
  return (
    <div style={{ color: "var(--mantine-color-dimmed)", fontSize: "var(--mantine-font-size-xs)" }}>
      {children}
    </div>
  );
}

const SEARCH_PAUSE_MS = 250;
const LONGEST_NAME = 253;

/** Edits the filter `search` in the address. The slash key leads to it. */
export function SearchBox({ label }: { label: string }): ReactElement {
  const { search = "" } = useRoute().filters;
  const [edit, setEdit] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  useHotkeys([["/", () => input.current?.focus()]]);
  if (edit === search) setEdit(undefined);
  useEffect(() => {
    if (edit === undefined) return;
    const timer = setTimeout(() => setFilters({ search: edit }), SEARCH_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [edit]);
  return (
    <TextInput
      ref={input}
      type="search"
      w={260}
      aria-label={label}
      aria-keyshortcuts="/"
      placeholder={label}
      maxLength={LONGEST_NAME}
      leftSection={<Search size={16} />}
      value={edit ?? search}
      onChange={(event) => setEdit(event.currentTarget.value)}
    />
  );
}

export const PAGE_SIZE = 25;

export function pageIn({ page = "" }: Filters): number {
  return /^[1-9]\d{0,5}$/.test(page) ? Number(page) : 1;
}

export function sliceOf(page: number, limit = PAGE_SIZE): { offset: number; limit: number } {
  return { offset: (page - 1) * limit, limit };
}

interface PagerProps {
  page: number;
  total: number;
  noun: string;
  size?: number;
  /** The count stopped at a limit, or at what the user may list. */
  isPartial?: boolean;
  /** The total is still that of the list before. */
  isStale?: boolean;
  onChange: (page: number) => void;
}

export function Pager({
  page,
  total,
  noun,
  size = PAGE_SIZE,
  isPartial,
  isStale,
  onChange,
}: PagerProps): ReactElement {
  const pages = Math.max(1, Math.ceil(total / size));
  // The list has shrunk under this page.
  useEffect(() => {
    if (page > pages && !isStale) onChange(pages);
  });
  const range = `${figure((page - 1) * size + 1)}–${figure(Math.min(total, page * size))} of `;
  return (
    <Group className="ruled" justify="space-between" px="md" py="sm">
      <Text c="dimmed" size="xs" aria-live="polite">
        {pages > 1 && range}
        {counted(total, noun)}
        {isPartial && ", and maybe more: not all could be searched"}
      </Text>
      <Pagination
        size="sm"
        hideWithOnePage
        total={pages}
        value={page}
        onChange={onChange}
        getControlProps={(control) => ({ "aria-label": `${control} page` })}
        getItemProps={(number) => ({ "aria-label": `page ${number}` })}
      />
    </Group>
  );
}
