import {
  ActionIcon,
  Button,
  Center,
  Container,
  Group,
  Loader,
  Menu,
  Text,
  useComputedColorScheme,
  useMantineColorScheme,
} from "@mantine/core";
import {
  Boxes,
  Gauge,
  ListFilter,
  LogOut,
  MapPinOff,
  Moon,
  ReceiptText,
  Server,
  Sun,
  UserRound,
} from "lucide-react";
import { Component, type ReactElement, type ReactNode } from "react";
import type { CallerInfo } from "../core/service-api/routes.ts";
import { hasStatus } from "./client.ts";
import { NodePage } from "./nodes/node-page.tsx";
import { NodesPage } from "./nodes/nodes-page.tsx";
import { OverviewPage } from "./overview/overview-page.tsx";
import { useCaller } from "./queries.ts";
import { ReportPage } from "./report/report-page.tsx";
import { href, useRoute } from "./route.ts";
import { EditRulePage, NewRulePage } from "./rules/rule-editor.tsx";
import { RulePage, RulesPage } from "./rules/rules-page.tsx";
import { SignIn, switchAccount } from "./sign-in.tsx";
import { currentToken } from "./token.ts";
import { Empty, Failure } from "./ui/loaded.tsx";
import { Page } from "./ui/page.tsx";
import { ForecastPage, ForecastsPage } from "./workloads/forecast-pages.tsx";
import { WorkloadsPage } from "./workloads/workloads-page.tsx";

/** A page that cannot be drawn, as after an upgrade of the master under an open tab, must not go blank. */
class ErrorBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => location.reload()} /> : this.props.children;
  }
}

const WIDTH = 1360;
const SECTIONS = [
  { section: "", label: "Overview", Icon: Gauge },
  { section: "nodes", label: "Nodes", Icon: Server },
  { section: "workloads", label: "Workloads", Icon: Boxes },
  { section: "rules", label: "Rules", Icon: ListFilter },
  { section: "report", label: "Report", Icon: ReceiptText },
];

function pageAt([section, name, ...rest]: readonly string[]): ReactElement {
  switch (section) {
    case undefined:
      return <OverviewPage />;
    case "nodes":
      return name === undefined ? <NodesPage /> : <NodePage key={name} name={name} />;
    case "workloads": {
      const [namespace, profile] = rest;
      if (name !== "forecasts") return <WorkloadsPage />;
      return namespace && profile ? <ForecastPage namespace={namespace} name={profile} /> : <ForecastsPage />;
    }
    case "report":
      return <ReportPage />;
    case "rules":
      if (name === undefined) return <RulesPage />;
      // No rule can have this name.
      if (name === "_new") return <NewRulePage />;
      return rest[0] === "edit" ? (
        <EditRulePage key={name} name={name} />
      ) : (
        <RulePage key={name} name={name} />
      );
    default:
      return (
        <Page title="Not found">
          <Empty icon={MapPinOff} title="There is no such page" />
        </Page>
      );
  }
}

function SchemeSwitch(): ReactElement {
  const { setColorScheme } = useMantineColorScheme();
  const other = useComputedColorScheme() === "dark" ? "light" : "dark";
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      size="lg"
      visibleFrom="xs"
      aria-label={`Use the ${other} theme`}
      onClick={() => setColorScheme(other)}
    >
      {other === "dark" ? <Moon size={18} /> : <Sun size={18} />}
    </ActionIcon>
  );
}

function Account({ username }: { username: string }): ReactElement {
  return (
    <Menu position="bottom-end" width={280}>
      <Menu.Target>
        <Button variant="subtle" color="gray" px={8} aria-label="Account">
          <UserRound size={18} />
          <Text span size="sm" ml={8} maw={200} truncate visibleFrom="md">
            {username.replace(/^system:serviceaccount:[^:]*:/, "")}
          </Text>
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label className="breakable">Signed in as {username}</Menu.Label>
        {currentToken() !== undefined && (
          <Menu.Item leftSection={<LogOut size={16} />} onClick={() => switchAccount(undefined)}>
            Sign out
          </Menu.Item>
        )}
      </Menu.Dropdown>
    </Menu>
  );
}

function Shell({ caller }: { caller: CallerInfo }): ReactElement {
  const { path } = useRoute();
  return (
    <>
      <header className="top-bar">
        <Container size={WIDTH}>
          <Group gap={0} wrap="nowrap">
            <Group gap={10} mr={28} wrap="nowrap" visibleFrom="sm">
              <img src="favicon.svg" alt="" width={28} height={28} />
              <Text fw={700} fz={17}>
                Gleaner
              </Text>
            </Group>
            <Group component="nav" aria-label="Sections" gap={0} wrap="nowrap">
              {SECTIONS.map(({ section, label, Icon }) => (
                <a
                  key={label}
                  href={href([section])}
                  aria-current={section === (path[0] ?? "") ? "page" : undefined}
                >
                  <Icon size={16} />
                  {label}
                </a>
              ))}
            </Group>
            <Group gap={0} ml="auto" wrap="nowrap">
              <SchemeSwitch />
              <Account username={caller.username} />
            </Group>
          </Group>
        </Container>
      </header>
      <Container component="main" size={WIDTH} pt="lg" pb="xl">
        <ErrorBoundary key={path.join("/")}>{pageAt(path)}</ErrorBoundary>
      </Container>
    </>
  );
}

/** Asks for a token only if the API wants one: a proxy in front of it may supply its own. */
export function Session(): ReactElement {
  const caller = useCaller();
  if (hasStatus(caller.error, 401)) return <SignIn />;
  if (caller.data) return <Shell caller={caller.data} />;
  return (
    <Center component="main" mih="100vh" p="md">
      {caller.error ? (
        <Failure error={caller.error} retry={() => void caller.refetch()} />
      ) : (
        <Loader role="status" aria-label="Loading" />
      )}
    </Center>
  );
}
