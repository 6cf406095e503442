import {
  Autocomplete,
  Box,
  Button,
  CloseButton,
  Group,
  Input,
  NativeSelect,
  SegmentedControl,
  SimpleGrid,
  Stack,
  TagsInput,
  TextInput,
} from "@mantine/core";
import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import { useCaller } from "../queries.ts";
import { KINDS } from "../workloads/kinds.ts";
import { BLANK_TEST, type LabelTest, MOST_TESTS, OPERATORS, type RuleDraft } from "./rule-draft.ts";

const OPERATOR_OPTIONS = Object.entries(OPERATORS).map(([value, label]) => ({ value, label }));

interface LabelTestsProps {
  /** Such as "Label". */
  noun: string;
  description: string;
  tests: readonly LabelTest[];
  most: number;
  onChange: (tests: LabelTest[]) => void;
}

function LabelTests({ noun, description, tests, most, onChange }: LabelTestsProps): ReactElement {
  const row = (test: LabelTest, index: number): ReactElement => {
    const name = `${noun} ${index + 1}`;
    const edit = (change: Partial<LabelTest>): void => onChange(tests.with(index, { ...test, ...change }));
    return (
      <Group key={index} gap={6} wrap="nowrap" align="flex-start">
        <TextInput
          flex={1}
          aria-label={`${name} key`}
          placeholder="key"
          value={test.key}
          onChange={(event) => edit({ key: event.currentTarget.value.trim() })}
        />
        <NativeSelect
          w={120}
          aria-label={`${name} test`}
          data={OPERATOR_OPTIONS}
          value={test.operator}
          onChange={(event) => edit({ operator: event.currentTarget.value as LabelTest["operator"] })}
        />
        <Box flex={1} miw={0}>
          {test.operator === "Is" && (
            <TextInput
              aria-label={`${name} value`}
              placeholder="value"
              value={test.values[0] ?? ""}
              onChange={(event) => edit({ values: [event.currentTarget.value.trim()] })}
            />
          )}
          {test.operator.endsWith("In") && (
            <TagsInput
              aria-label={`${name} values`}
              placeholder={test.values.length === 0 ? "value, value" : undefined}
              value={test.values}
              onChange={(values) => edit({ values })}
            />
          )}
        </Box>
        <CloseButton
          mt={4}
          aria-label={`Remove ${name.toLowerCase()}`}
          onClick={() => onChange(tests.toSpliced(index, 1))}
        />
      </Group>
    );
  };
  return (
    <Input.Wrapper
      label={`${noun}s`}
      labelElement="div"
      description={description}
      role="group"
      aria-label={`${noun}s`}
    >
      <Stack gap={6} mt={6}>
        {tests.map(row)}
        <Button
          variant="subtle"
          size="compact-sm"
          w="fit-content"
          px={4}
          leftSection={<Plus size={14} />}
          disabled={tests.length >= most}
          onClick={() => onChange([...tests, BLANK_TEST])}
        >
          Add a {noun.toLowerCase()}
        </Button>
      </Stack>
    </Input.Wrapper>
  );
}

const MOST_SUGGESTIONS = 100;
const MOST_KINDS = 16;

interface MatchFieldsProps {
  draft: RuleDraft;
  edit: (change: Partial<RuleDraft>) => void;
}

function SelectorFields({ draft, edit }: MatchFieldsProps): ReactElement {
  return (
    <>
      <LabelTests
        noun="Label"
        description="Of the pod or its owners. All must hold. With none, every workload matches."
        tests={draft.labels}
        most={MOST_TESTS}
        onChange={(labels) => edit({ labels })}
      />
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <TagsInput
          label="Namespaces"
          placeholder={draft.namespaces.length === 0 ? "All" : undefined}
          data={useCaller().data?.namespaces}
          limit={MOST_SUGGESTIONS}
          value={draft.namespaces}
          onChange={(namespaces) => edit({ namespaces })}
        />
        <TagsInput
          label="Kinds"
          placeholder={draft.kinds.length === 0 ? "All but DaemonSet" : undefined}
          data={KINDS}
          maxTags={MOST_KINDS}
          maxLength={63}
          value={draft.kinds}
          onChange={(kinds) => edit({ kinds })}
        />
      </SimpleGrid>
      <LabelTests
        noun="Namespace label"
        description="Narrows the namespaces by their own labels."
        tests={draft.namespaceLabels}
        most={MOST_TESTS - Math.min(1, draft.namespaces.length)}
        onChange={(namespaceLabels) => edit({ namespaceLabels })}
      />
    </>
  );
}

function ExactFields({ draft: { workload }, edit }: MatchFieldsProps): ReactElement {
  const set = (field: keyof typeof workload, value: string): void =>
    edit({ workload: { ...workload, [field]: value.trim() } });
  return (
    <>
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <Autocomplete
          label="Namespace"
          maxLength={63}
          data={useCaller().data?.namespaces}
          limit={MOST_SUGGESTIONS}
          value={workload.namespace}
          onChange={(value) => set("namespace", value)}
        />
        <Autocomplete
          label="Kind"
          maxLength={63}
          data={KINDS}
          filter={({ options }) => options}
          value={workload.kind}
          onChange={(value) => set("kind", value)}
        />
      </SimpleGrid>
      <TextInput
        label="Workload name"
        maxLength={253}
        value={workload.name}
        onChange={(event) => set("name", event.currentTarget.value)}
      />
    </>
  );
}

export function MatchFields({ draft, edit }: MatchFieldsProps): ReactElement {
  return (
    <>
      <SegmentedControl<RuleDraft["mode"]>
        aria-label="Mode"
        data={[
          { value: "selector", label: "Label selector" },
          { value: "exact", label: "Exact match" },
        ]}
        value={draft.mode}
        onChange={(mode) => edit({ mode })}
      />
      {draft.mode === "exact" ? (
        <ExactFields draft={draft} edit={edit} />
      ) : (
        <SelectorFields draft={draft} edit={edit} />
      )}
    </>
  );
}
