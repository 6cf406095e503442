import { Button, Group, NumberInput, SimpleGrid, Stack, TextInput } from "@mantine/core";
import { type ReactElement, useEffect, useRef, useState } from "react";
import type { RULE_CLASSES, RuleSpec } from "../../core/crd/rule.ts";
import type { RuleView } from "../../core/service-api/rules.ts";
import { call, hasStatus, isUnanswered } from "../client.ts";
import { sentence } from "../format.ts";
import { useChange, useRefusal, useSnapshot } from "../queries.ts";
import { listHref } from "../route.ts";
import { ClassChoice, GuardedButton } from "../ui/controls.tsx";
import { Loaded, Refused, Warning } from "../ui/loaded.tsx";
import { useNotice } from "../ui/notices.tsx";
import { Page } from "../ui/page.tsx";
import { MatchFields } from "./match-fields.tsx";
import {
  BLANK_DRAFT,
  draftOf,
  inFormWords,
  type RuleDraft,
  specOf,
  unknownKinds,
  whatIsMissing,
} from "./rule-draft.ts";
import { RulePreview } from "./rule-preview.tsx";

const CLASS_OPTIONS: typeof RULE_CLASSES = ["online", "offline", "oversold"];
const MOST_PRIORITY = 2 ** 31 - 1;

const back = (): { label: string; href: string } => ({ label: "Rules", href: listHref("rules") });

function nameProblem(name: string): string | undefined {
  if (name === "") return "Give the rule a name.";
  return /^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$/.test(name)
    ? undefined
    : "Use lower-case letters and digits, with dashes and dots between them.";
}

/** If an answer is lost, the browser or the user sends the request again, and that one is refused for the first. */
async function saveRule(name: string, spec: RuleSpec, version: string | undefined): Promise<void> {
  const params = { name };
  try {
    await (version === undefined
      ? call("createRule", { body: { name, spec } })
      : call("updateRule", { params, body: { spec, version } }));
  } catch (error) {
    if (!isUnanswered(error) && !hasStatus(error, 409)) throw error;
    const now = (await call("getRule", { params }).catch(() => undefined))?.spec;
    const asText = (each: RuleSpec): string => JSON.stringify(specOf(draftOf(each)));
    if (!now || asText(now) !== asText(spec)) throw error;
  }
}

function SaveProblem({ error, onReload }: { error: Error | null; onReload?: () => void }): ReactElement {
  if (error && hasStatus(error, 400))
    return <Warning color="red">{sentence(inFormWords(error.message))}</Warning>;
  if (!onReload || !hasStatus(error, 409)) return <Refused error={error} />;
  return (
    <Warning color="red">
      <Group justify="space-between">
        Someone has changed this rule since you opened it. Reloading drops your edits.
        <Button size="compact-xs" px="sm" variant="default" onClick={onReload}>
          Reload the rule
        </Button>
      </Group>
    </Warning>
  );
}

function RuleForm({ stored, onReload }: { stored?: RuleView; onReload?: () => void }): ReactElement {
  const notice = useNotice();
  const [name, setName] = useState(stored?.name ?? "");
  const [draft, setDraft] = useState(stored?.spec ? draftOf(stored.spec) : BLANK_DRAFT);
  const [tries, setTries] = useState(0);
  const wasTried = tries > 0;
  const nameInput = useRef<HTMLInputElement>(null);
  const edit = (change: Partial<RuleDraft>): void => setDraft({ ...draft, ...change });
  const spec = specOf(draft);
  // The wait changes no match, and is invalid while it is being typed.
  const previewed = specOf({ ...draft, maxWait: "" });
  const missing = whatIsMissing(draft);
  const badName = nameProblem(name);
  const refusal = useRefusal(stored ? "updateRules" : "createRules", stored ? "edit rules" : "create rules");
  const oddKinds = unknownKinds(draft).join(", ");
  const [questioned, setQuestioned] = useState("");
  const saving = useChange({
    mutationFn: () => saveRule(name, spec, stored?.version),
    onSuccess() {
      notice(`${stored ? "Saved" : "Created"} rule ${name}.`);
      location.assign(back().href);
    },
  });
  const form = useRef<HTMLDivElement>(null);
  // What stands in the way is said below the button, which may be at the edge of the screen.
  useEffect(() => {
    if (tries > 0 && document.activeElement !== nameInput.current)
      form.current?.lastElementChild?.scrollIntoView({ block: "nearest" });
  }, [tries, saving.error]);
  const save = (): void => {
    setTries(tries + 1);
    // The field may have scrolled out of view, and its error with it.
    if (badName !== undefined) nameInput.current?.focus();
    else if (oddKinds !== "" && oddKinds !== questioned) setQuestioned(oddKinds);
    else if (missing === undefined) saving.send();
  };
  const fixed = stored ? "It cannot be changed." : "It cannot be changed later.";
  const isForAll = draft.mode === "selector" && draft.labels.length === 0 && !spec.namespaceSelector;
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }} style={{ alignItems: "start" }}>
      {/* Not a <form>: Enter ends a tag here, and must not create a half-written rule. */}
      <Stack ref={form} className="panel" p="lg" gap="lg" role="form" aria-label="Rule">
        <Group align="flex-start" wrap="nowrap">
          <TextInput
            ref={nameInput}
            flex={1}
            label="Rule name"
            description={fixed}
            maxLength={253}
            readOnly={stored !== undefined}
            variant={stored ? "filled" : "default"}
            value={name}
            error={wasTried && badName}
            errorProps={{ role: "alert" }}
            onChange={(event) => setName(event.currentTarget.value.trim())}
          />
          <NumberInput
            w={120}
            label="Priority"
            description="The highest wins."
            allowDecimal={false}
            min={-MOST_PRIORITY}
            max={MOST_PRIORITY}
            defaultValue={draft.priority}
            onChange={(value) => edit({ priority: Number(value) || 0 })}
          />
        </Group>
        <ClassChoice
          options={stored ? [draft.class] : CLASS_OPTIONS}
          description={`What matching pods get. ${fixed}`}
          value={draft.class}
          onChange={(value) => edit({ class: value })}
        />
        {draft.class === "oversold" && (
          <TextInput
            label="Longest wait"
            description="A pod that finds no spare capacity in this time, such as 10m, runs as offline."
            placeholder="For ever"
            maxLength={64}
            value={draft.maxWait}
            onChange={(event) => edit({ maxWait: event.currentTarget.value.trim() })}
          />
        )}
        <MatchFields draft={draft} edit={edit} />
        <Group justify="flex-end" gap="sm">
          <Button component="a" href={back().href} variant="default">
            Cancel
          </Button>
          <GuardedButton refusal={refusal} loading={saving.isPending} onClick={save}>
            {stored ? "Save" : "Create"} {oddKinds !== "" && oddKinds === questioned ? "anyway" : "rule"}
          </GuardedButton>
        </Group>
        {/* These come and go as the user types, so they stand below the buttons, which they would move. */}
        {isForAll && <Warning>With no label and no namespace, this rule reaches the whole cluster.</Warning>}
        {oddKinds !== "" && (
          <Warning>
            Kubernetes itself has no workload of the kind {oddKinds}. Unless an operator in your cluster has,
            it will match nothing.
          </Warning>
        )}
        {wasTried && missing !== undefined && <Warning color="red">{missing}</Warning>}
        <SaveProblem error={saving.error} onReload={onReload} />
      </Stack>
      <RulePreview
        isDraft
        name={badName === undefined ? name : undefined}
        spec={previewed}
        missing={missing}
      />
    </SimpleGrid>
  );
}

export function NewRulePage(): ReactElement {
  return (
    <Page
      title="New rule"
      back={back()}
      description="It reaches only workloads created after it, so nothing restarts."
    >
      <RuleForm />
    </Page>
  );
}

export function EditRulePage({ name }: { name: string }): ReactElement {
  const rule = useSnapshot("getRule", { params: { name } });
  return (
    <Page
      title={`Edit ${name}`}
      back={back()}
      description="A change reaches only new pods, so nothing restarts."
    >
      <Loaded query={rule}>
        {(stored) =>
          stored.spec ? (
            <RuleForm key={stored.version} stored={stored} onReload={() => void rule.refetch()} />
          ) : (
            <Warning color="red">{stored.problem}</Warning>
          )
        }
      </Loaded>
    </Page>
  );
}
