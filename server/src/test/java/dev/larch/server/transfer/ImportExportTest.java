package dev.larch.server.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportExportTest {
    private static Larch larch;
    private static TestClient client;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        larch = Larch.builder().temporary().start();
        client = new TestClient(larch.uri());
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    private CommandRun load(Path file, String index, Object... flags) {
        Stream<Object> fixed =
                Stream.of(file, "--url", larch.uri(), "--index", index, "--rejects", folder.resolve("rejects"));
        return CommandRun.of(
                new ImportCommand(), Stream.concat(fixed, Arrays.stream(flags)).toArray());
    }

    private CommandRun export(Path file, String index, Object... flags) {
        Stream<Object> fixed = Stream.of(file, "--url", larch.uri(), "--index", index);
        return CommandRun.of(
                new ExportCommand(), Stream.concat(fixed, Arrays.stream(flags)).toArray());
    }

    @Test
    void loadsTheSample() {
        Path sample = Path.of("../samples/trees.csv");
        assertThat(load(sample, "trees", "--id", "tag"))
                .isEqualTo(new CommandRun(0, "Loaded 20 documents into trees.\n", ""));
        assertThat(client.get("/trees/_count?q=notes:gold").number("count")).isEqualTo(2);
        assertThat(client.get("/trees/_doc/001").string("_source.name")).isEqualTo("European larch");
        TestClient.Response mapping = client.get("/trees/_mapping");
        assertThat(Stream.of("tag", "evergreen", "height_m", "planted")
                        .map(field -> mapping.string("trees.mappings.properties." + field + ".type")))
                .containsExactly("text", "boolean", "double", "date");
        assertThat(load(sample, "trees", "--id", "tag").out()).contains("20 of them replaced");
    }

    @Test
    void keepsAMappingAndListsWhatItRefuses() throws IOException {
        client.put("/hosts", "{\"mappings\":{\"properties\":{\"address\":{\"type\":\"ip\"}}}}")
                .ok();
        CommandRun run =
                load(Files.writeString(folder.resolve("hosts.csv"), "name,address\na,192.0.2.1\nb,nowhere\n"), "hosts");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.out()).isEqualTo("Loaded 1 document into hosts.\n");
        assertThat(Files.readString(folder.resolve("rejects"))).contains("\"line\":3", "nowhere", "[address]");
    }

    @Test
    void anExportLoadsBackUnchanged() throws IOException {
        List<String> lines = IntStream.range(0, 6_000)
                .mapToObj(number ->
                        "{\"_id\":\"d" + number + "\",\"_routing\":\"r\",\"n\":" + number + ".10,\"text\":\"é\\n\"}")
                .toList();
        assertThat(load(Files.write(folder.resolve("in.ndjson"), lines), "first")
                        .status())
                .isZero();
        assertThat(export(folder.resolve("out.gz"), "first").err()).isEqualTo("Exported 6,000 documents.\n");
        assertThat(load(folder.resolve("out.gz"), "second").status()).isZero();
        export(folder.resolve("again"), "second");
        assertThat(Files.readAllLines(folder.resolve("again")))
                .hasSize(lines.size())
                .satisfies(again -> assertThat(Set.copyOf(again)).isEqualTo(Set.copyOf(lines)));
        export(folder.resolve("some"), "second", "--query", "n:<1", "--no-ids");
        assertThat(Files.readAllLines(folder.resolve("some"))).containsExactly("{\"n\":0.10,\"text\":\"é\\n\"}");
    }

    @Test
    void aFailedExportLeavesTheOldFile() throws IOException {
        Path file = Files.writeString(folder.resolve("backup"), "old");
        assertThat(export(file, "absent").err()).contains("no such index [absent]");
        assertThat(file).hasContent("old");
    }

    @Test
    void saysWhatIsMissing() {
        assertThat(load(folder.resolve("absent.csv"), "any").err()).contains("there is no file");
        assertThat(load(Path.of("../samples/trees.csv"), "Upper").err()).contains("must be lowercase");
    }
}
