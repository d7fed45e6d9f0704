package dev.larch.server.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddingTest {
    @TempDir
    Path folder;

    @Test
    void nodesRunSideBySideAndLeaveNothingBehind() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Path data;
        try (Larch first = Larch.builder().temporary().start();
                Larch second = Larch.builder().temporary().start()) {
            data = first.node().cluster().dataFolder().root();
            new TestClient(first.uri())
                    .put("/notes/_doc/1?refresh=true", "{'text': 'hello'}")
                    .ok();
            assertThat(new TestClient(first.uri()).get("/_search?q=hello").number("hits.total.value"))
                    .isOne();
            assertThat(new TestClient(second.uri()).get("/notes").status()).isEqualTo(404);
        }
        assertThat(data).doesNotExist();
        Eventually.holds(() -> assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> !before.contains(thread))
                .extracting(Thread::getName)
                // These belong to the JDK, which shares them among all users of its client and of virtual threads.
                .filteredOn(name -> !name.matches("HttpClient.*|ForkJoinPool.*|VirtualThread.*|.*Poller.*"))
                .isEmpty());
    }

    @Test
    void whatStopsAStartIsNamed() {
        try (Larch running = Larch.builder().port(0).data(folder).start()) {
            assertThatThrownBy(Larch.builder().port(0).data(folder)::start).hasMessageContaining(folder.toString());
            assertThatThrownBy(Larch.builder().temporary().port(running.uri().getPort())::start)
                    .hasMessageContaining(
                            "cannot listen on 127.0.0.1:" + running.uri().getPort());
            assertThatThrownBy(Larch.builder().temporary().setting("http.prot", 1)::start)
                    .hasMessageStartingWith("unknown setting [http.prot] did you mean");
        }
        Larch.builder().port(0).data(folder).start().close();
    }

    @Test
    void oldAndNewApplicationsShareTheData() {
        try (Larch larch = Larch.builder()
                .temporary()
                .setting("compatibility.ports", "0:2.4")
                .start()) {
            TestClient old = new TestClient(larch.uri("2.4")).withHeader("Content-Type", "text/plain");
            assertThat(old.put("/shop/item/1?refresh=1", "{'name': 'saw'}").bool("created"))
                    .isTrue();
            assertThat(old.post("/shop/_search", "{query: {match: {_all: 'saw'}}}")
                            .number("hits.total"))
                    .isOne();
            assertThat(new TestClient(larch.uri())
                            .get("/shop/_search?q=name:saw")
                            .number("hits.total.value"))
                    .isOne();
            assertThat(old.withHeader("Origin", "http://pages.example")
                            .post("/shop/item", "{}")
                            .status())
                    .isEqualTo(403);
        }
    }
}
