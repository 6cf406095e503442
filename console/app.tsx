// The entry of the web console. Its pages show what the service API answers, and send the user's changes back to it.
// They decide nothing, and import only types from core/. shell.tsx picks the page for the address.
import "@mantine/core/styles.css";
import "./app.css";
import { MantineProvider } from "@mantine/core";
import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { queryClient } from "./queries.ts";
import { Session } from "./shell.tsx";
import { switchAccount } from "./sign-in.tsx";
import { theme, themeVariables } from "./theme.ts";
import { currentToken, takeTokenFromAddress } from "./token.ts";
import { Notices } from "./ui/notices.tsx";

takeTokenFromAddress();
// In a tab that is open already, such an address loads nothing. This comes before any page hears of it.
addEventListener("popstate", () => {
  if (takeTokenFromAddress()) switchAccount(currentToken());
});

createRoot(document.getElementById("root") ?? document.body).render(
  <StrictMode>
    <MantineProvider theme={theme} cssVariablesResolver={themeVariables} defaultColorScheme="auto">
      <QueryClientProvider client={queryClient}>
        <Notices>
          <Session />
        </Notices>
      </QueryClientProvider>
    </MantineProvider>
  </StrictMode>,
);
