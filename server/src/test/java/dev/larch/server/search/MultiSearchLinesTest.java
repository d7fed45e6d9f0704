package dev.larch.server.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The lines of a multi-search, as editors and shells save them. */
class MultiSearchLinesTest {
    private static final String SEARCH = "{\"query\": {\"match\": {\"name\": \"café\"}}}";

    @Test
    void readsWhatIsUnambiguousAndNamesTheLineOfWhatIsNot() {
        try (Larch larch = Larch.builder().temporary().start()) {
            TestClient client = new TestClient(larch.uri());
            client.put("/menu/_doc/1?refresh", "{\"name\": \"café\"}").ok();
            for (String body : List.of(
                    "{}\n" + SEARCH,
                    "\uFEFF{}\r\n" + SEARCH + "\r\n\r\n",
                    "\n" + SEARCH + "\n",
                    "\n{}\n" + SEARCH + "\n")) {
                assertThat(client.post("/menu/_msearch", body).ok().number("responses.0.hits.total.value"))
                        .isEqualTo(1);
            }
            TestClient.Response latin = client.sendBytes(
                    "POST", "/menu/_msearch", ("{}\n" + SEARCH + "\n").getBytes(StandardCharsets.ISO_8859_1));
            assertThat(latin.status()).isEqualTo(400);
            assertThat(latin.string("error.reason")).contains("UTF-8");
            assertThat(latin.number("error.line")).isEqualTo(2);
        }
    }
}
