package dev.larch.server.api.queries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Joins between the types of one index, where children expire. */
class TypedJoinTest {
    private static final String WITH_REPLY = """
            {"query": {"has_child": {"type": "reply", "query": {"match_all": {}}, "inner_hits": {}}}}""";

    private final AtomicLong now = new AtomicLong(System.currentTimeMillis());

    @Test
    void anExpiredDocumentIsOnNeitherSideOfAJoin() {
        InstantSource time = () -> Instant.ofEpochMilli(now.get());
        try (Larch larch =
                Larch.builder().temporary().clock(time.withZone(ZoneOffset.UTC)).start()) {
            TestClient client = new TestClient(larch.uri());
            client.put("/forum?include_type_name=true", """
                    {"settings": {"index.mapping.single_type": false},
                     "mappings": {"post": {"_ttl": {"enabled": true}},
                                  "reply": {"_parent": {"type": "post"}, "_ttl": {"enabled": true}}}}""").ok();
            client.put("/forum/post/1", "{}").ok();
            client.put("/forum/post/2?ttl=2m", "{}").ok();
            client.put("/forum/reply/1?parent=1&ttl=1m", "{}").ok();
            client.put("/forum/reply/2?parent=2&refresh", "{}").ok();
            String withPost =
                    "{\"query\": {\"has_parent\": {\"parent_type\": \"post\", \"query\": {\"match_all\": {}}}}}";
            assertThat(client.post("/forum/_search", WITH_REPLY).ok().number("hits.total.value"))
                    .isEqualTo(2);
            assertThat(client.post("/forum/_count", withPost).ok().number("count"))
                    .isEqualTo(2);

            now.addAndGet(Duration.ofMinutes(1).toMillis());
            TestClient.Response left = client.post("/forum/_search", WITH_REPLY).ok();
            assertThat(left.number("hits.total.value")).isEqualTo(1);
            assertThat(left.string("hits.hits.0.inner_hits.reply.hits.hits.0._id"))
                    .isEqualTo("2");

            now.addAndGet(Duration.ofMinutes(1).toMillis());
            assertThat(client.post("/forum/_count", withPost).ok().number("count"))
                    .isZero();
        }
    }
}
