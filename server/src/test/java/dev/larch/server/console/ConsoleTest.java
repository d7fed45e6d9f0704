package dev.larch.server.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Dialog;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import dev.larch.server.security.Account;
import dev.larch.server.security.AccountFile;
import dev.larch.server.security.Rights;
import dev.larch.server.security.SecretHash;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Drives the console in the system's Chromium, or the one that {@code -Dchromium} names, on a node with logins. */
@Tag("system")
class ConsoleTest {
    private static final String PASSWORD = "a long password";
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    private static Larch larch;
    private static TestClient client;
    private static Playwright playwright;
    private static Browser browser;

    private final List<String> problems = new ArrayList<>();
    private BrowserContext context;
    private Page page;

    @BeforeAll
    static void start(@TempDir Path config) {
        SecretHash secret = SecretHash.of(PASSWORD, 1_000);
        new AccountFile(config)
                .write(Map.of(
                        "admin",
                                new Account(
                                        "admin",
                                        Account.Kind.USER,
                                        secret,
                                        new Rights(List.of(), List.of(), List.of(), true, true)),
                        "reader",
                                new Account(
                                        "reader",
                                        Account.Kind.USER,
                                        secret,
                                        new Rights(List.of("books"), List.of(), List.of(), false, false))));
        larch = Larch.builder()
                .temporary()
                .configFolder(config)
                .setting("cluster.name", MARKUP)
                .start();
        String login = Base64.getEncoder().encodeToString(("admin:" + PASSWORD).getBytes(StandardCharsets.UTF_8));
        client = new TestClient(larch.uri()).withHeader("Authorization", "Basic " + login);
        client.put("/books", "{'settings':{'number_of_shards':2}}").ok();
        client.post("/books/_bulk?refresh", ("{'index':{}}\n{'" + MARKUP + "':1,'big':9007199254740993}\n").repeat(200))
                .ok();
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium())
                        .setArgs(List.of(
                                "--disable-gpu",
                                "--disable-quic",
                                "--disable-background-networking",
                                "--disable-component-update",
                                "--disable-sync")));
        PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
    }

    private static Path chromium() {
        String name = System.getProperty("chromium", "chromium");
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder).resolve(name))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " is not on the PATH"));
    }

    @AfterAll
    static void stop() {
        playwright.close();
        larch.close();
    }

    private void open(String user, String place) {
        context = browser.newContext(new Browser.NewContextOptions().setHttpCredentials(user, PASSWORD));
        page = context.newPage();
        page.onPageError(problems::add);
        page.onRequest(request -> {
            if (!request.url().startsWith(larch.uri().toString())) {
                problems.add("fetched " + request.url());
            }
        });
        page.navigate(larch.uri() + "/_console" + place);
    }

    @AfterEach
    void nothingWentWrong() {
        assertThat(page.locator("main img")).hasCount(0);
        context.close();
        Assertions.assertThat(problems).isEmpty();
    }

    private Locator button(String name) {
        return page.getByRole(
                AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    @Test
    void showsHealthShardsReasonsAndRates() {
        open("admin", "");
        assertThat(page.locator("#health")).containsText(MARKUP);
        assertThat(page.locator("#health")).containsText("yellow");
        assertThat(page.locator("#shard-map tr:has-text('books') .primary")).hasCount(2);
        assertThat(page.locator("#shard-map tr:has-text('books') .unassigned")).hasCount(2);
        assertThat(page.locator("#unassigned")).containsText("already allocated");
        client.post("/logs/_bulk", "{'index':{}}\n{}\n".repeat(500)).ok();
        assertThat(page.locator("#indexing-chart")).containsText(Pattern.compile("Peak [1-9]"));
    }

    @Test
    void showsAMappingByKeyboard() {
        open("admin", "");
        page.keyboard().press("Tab");
        page.keyboard().press("Tab");
        page.keyboard().press("Enter");
        page.getByLabel("Filter").fill("boo");
        assertThat(page.locator("#index-list tbody tr")).containsText(new String[] {"200"});
        page.keyboard().press("Tab");
        page.keyboard().press("Enter");
        assertThat(page.locator("#mapping")).containsText(MARKUP);
    }

    @Test
    void pausesThrottlesAndCancelsAJob() {
        String task = client.post(
                        "/books/_update_by_query?wait_for_completion=false&requests_per_second=0.1&scroll_size=10")
                .string("task");
        open("admin", "#tasks");
        assertThat(page.locator("#task-list")).containsText("% of 200 documents");
        button("Pause").click();
        assertThat(button("Resume")).isVisible();
        page.getByLabel("Documents a second").fill("0.5");
        page.keyboard().press("Enter");
        assertThat(page.locator("#task-list")).containsText("at most 0.5 a second");
        button("Resume").click();
        assertThat(button("Pause")).isVisible();
        page.onceDialog(Dialog::accept);
        button("Cancel").click();
        assertThat(page.getByText("Nothing is running.")).isVisible();
        Assertions.assertThat(
                        client.get("/_tasks/" + task + "?wait_for_completion").text())
                .contains("canceled");
    }

    @Test
    void sendsTheRequestAtTheCursor() {
        open("admin", "#requests");
        Locator editor = page.locator("#editor");
        editor.fill(
                "DELETE /books\n\n# a comment\nGET books/_search?size=1 {\"script_fields\":{\"two\":{\"script\":\"\"\"1 +\n 1\"\"\"}},\n\"_source\":true}");
        editor.press("Control+Enter");
        assertThat(page.locator("#reply-status")).containsText("200 in");
        assertThat(page.locator("#reply"))
                .containsText(Pattern.compile("onerror.*9007199254740993.*\"two\"", Pattern.DOTALL));

        editor.fill("GET /books/_doc/new {\"a\":1}\nGET //example.invalid/_count");
        editor.press("Control+A");
        button("Send").click();
        assertThat(page.locator("#reply")).containsText("no such index [example.invalid]");
        Assertions.assertThat(client.get("/books/_doc/new").status()).isEqualTo(404);
    }

    @Test
    void saysWhatAUserMayNotSee() {
        Assertions.assertThat(new TestClient(larch.uri()).get("/_console").status())
                .isEqualTo(401);
        open("reader", "");
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("unauthorized for user [reader]");
    }

    @Test
    void followsTheSystemsThemeUntilOneIsChosen() {
        open("admin", "#requests");
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
        assertThat(page.locator("body")).hasCSS("background-color", "rgb(21, 24, 21)");
        button("Theme: system").click();
        page.reload();
        assertThat(page.locator("body")).hasCSS("background-color", "rgb(245, 244, 239)");
    }
}
