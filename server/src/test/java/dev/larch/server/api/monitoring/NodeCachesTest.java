package dev.larch.server.api.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Two nodes in one JVM, each with a copy of the same index. */
class NodeCachesTest {
    private static final String SEARCH =
            "{'size':0,'aggs':{'words':{'terms':{'field':'title'}},'tags':{'terms':{'field':'tag'}}}}";

    @Test
    void eachNodeFillsCountsAndClearsItsOwnCaches() {
        try (Larch first = Larch.builder().temporary().start();
                Larch second = Larch.builder().temporary().start()) {
            TestClient one = withBooks(first);
            TestClient other = withBooks(second);

            one.post("/books/_search?request_cache=false", SEARCH).ok();
            assertThat(cachedFields(one)).containsExactly("tag", "title");
            assertThat(cachedFields(other)).isEmpty();

            other.post("/books/_search?request_cache=false", SEARCH).ok();
            one.post("/_cache/clear?fields=title").ok();
            assertThat(cachedFields(one)).containsExactly("tag");
            one.post("/_cache/clear").ok();
            assertThat(cachedFields(one)).isEmpty();
            assertThat(cachedFields(other)).containsExactly("tag", "title");
        }
    }

    /** Two segments, so that the tags need global ordinals. */
    private static TestClient withBooks(Larch larch) {
        TestClient client = new TestClient(larch.uri());
        client.put(
                        "/books",
                        "{'mappings':{'properties':{'title':{'type':'text','fielddata':true},'tag':{'type':'keyword'}}}}")
                .ok();
        client.put("/books/_doc/1?refresh=true", "{'title':'one','tag':'a'}").ok();
        client.put("/books/_doc/2?refresh=true", "{'title':'two','tag':'b'}").ok();
        return client;
    }

    private static List<String> cachedFields(TestClient client) {
        return client.get("/_cat/fielddata?h=field").ok().text().lines().toList();
    }
}
