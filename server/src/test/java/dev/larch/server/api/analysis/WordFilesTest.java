package dev.larch.server.api.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WordFilesTest {
    @TempDir
    Path config;

    @Test
    void reopeningAnIndexReadsItsSynonymsAgain() throws IOException {
        Files.writeString(config.resolve("synonyms.txt"), "sofa => couch\n");
        try (Larch larch = Larch.builder().temporary().configFolder(config).start()) {
            TestClient client = new TestClient(larch.uri());
            client.put("/shop", """
                    {"settings": {"analysis": {
                        "filter": {"same": {"type": "synonym", "synonyms_path": "synonyms.txt"}},
                        "analyzer": {"default": {"tokenizer": "standard", "filter": ["same"]}}}}}""").ok();
            assertThat(firstToken(client)).isEqualTo("couch");

            Files.writeString(config.resolve("synonyms.txt"), "sofa => settee\n");
            client.post("/shop/_close").ok();
            client.post("/shop/_open").ok();

            assertThat(firstToken(client)).isEqualTo("settee");
        }
    }

    private static String firstToken(TestClient client) {
        return client.post("/shop/_analyze", "{\"text\": \"sofa\"}").ok().string("tokens.0.token");
    }
}
