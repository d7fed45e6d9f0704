package dev.larch.cluster.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.log.UnreliableDisk;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.documents.GeneratedIds;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.ExpireUpTo;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteKind;
import dev.larch.index.shard.indexing.ShardResources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random writes, reads, refreshes, flushes, expiry, restarts and power cuts against a plain map. */
class ShardModelTest {
    private static final String IMMENSE_TERM = "x".repeat(40_000);

    private final ManualClock clock = new ManualClock();
    private final ThreadPools pools = new ThreadPools(Settings.EMPTY);
    private final ShardResources resources = new ShardResources(Settings.EMPTY, pools, clock);
    private final ShardModel model = new ShardModel();
    private final List<String> ids =
            new ArrayList<>(IntStream.range(0, 25).mapToObj(String::valueOf).toList());

    @TempDir
    Path folder;

    private JsonObject mappings;

    private Random random;
    private GeneratedIds generatedIds;
    private UnreliableDisk disk;
    private LoggedShard subject;
    private Map<String, ShardModel.Held> searchable = Map.of();

    static LongStream seeds() {
        return LongStream.range(0, Integer.getInteger("seeds", 6));
    }

    @AfterEach
    void close() {
        subject.close();
        pools.close();
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void agreesWithAMap(long seed) throws IOException {
        random = new Random(seed);
        generatedIds = new GeneratedIds(new Random(seed));
        // Without nested documents, a batch deletes what it replaces by place and not by key.
        mappings = seed % 2 == 0
                ? LoggedShard.MAPPINGS
                : JsonText.parseObject(JsonText.text(LoggedShard.MAPPINGS).replace("nested", "object"));
        open(Files.createDirectory(folder.resolve("start")));
        for (int step = 0; step < 400; step++) {
            switch (random.nextInt(40)) {
                case 0 -> {
                    Path left = disk.cutPower(folder.resolve("cut" + step));
                    subject.close();
                    open(left);
                }
                case 1 -> subject.log.checkpoint();
                case 2 -> subject.log.append(new ExpireUpTo(clock.millis()));
                case 3 -> subject.shard.forceMerge(1, false);
                case 4, 5 -> {
                    subject.shard.refresh();
                    searchable = model.snapshot();
                }
                case 6, 7, 8 -> clock.advance(random.nextInt(80));
                case 9, 10, 11 -> checkSearch();
                case 12, 13, 14, 15, 16, 17, 18, 19 -> checkGet(ids.get(random.nextInt(ids.size())));
                case 20 -> checkWrites(random.nextInt(5) == 0 ? 600 : 50);
                default -> checkWrites(1 + random.nextInt(4));
            }
        }
        ids.forEach(this::checkGet);
    }

    private void open(Path root) throws IOException {
        disk = new UnreliableDisk(root).syncAll();
        subject = new LoggedShard(disk.root().resolve("0"), resources, mappings, 1);
        searchable = model.snapshot();
    }

    private void checkSearch() throws IOException {
        Map<String, String> expected = new HashMap<>();
        searchable.forEach(
                (id, held) -> expected.compute(id, (_, _) -> held.expiresAt() > clock.millis() ? held.source() : null));
        assertThat(subject.search(clock.millis())).isEqualTo(expected);
    }

    private void checkGet(String id) {
        FoundDocument found = subject.get(id);
        ShardModel.Held actual = found == null
                ? null
                : new ShardModel.Held(
                        new String(found.stored().source(), StandardCharsets.UTF_8),
                        found.numbers().version(),
                        found.numbers().seqNo(),
                        found.numbers().expiresAt());
        assertThat(actual).as(id).isEqualTo(model.get(id, clock.millis()));
    }

    private void checkWrites(int count) {
        List<String> known = List.copyOf(ids);
        List<DocumentWrite> writes = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            DocumentWrite write = randomWrite(known.get(random.nextInt(known.size())));
            writes.add(write);
            expected.add(model.apply(write, write.source().length > IMMENSE_TERM.length(), clock.millis()));
        }
        assertThat(subject.append(writes))
                .map(result -> result.failure() != null
                        ? "FAILED"
                        : result.outcome() + " " + result.version() + " " + result.seqNo())
                .isEqualTo(expected);
    }

    private DocumentWrite randomWrite(String id) {
        String source = "{\"n\":" + random.nextInt()
                + (random.nextInt(4) == 0 ? ",\"parts\":[{\"n\":1},{\"n\":2}]" : "")
                + (random.nextInt(60) == 0 ? ",\"tag\":\"" + IMMENSE_TERM + "\"}" : "}");
        long expiresAt = random.nextInt(4) == 0 ? clock.millis() + 1 + random.nextInt(200) : DocumentExtras.NEVER;
        ShardModel.Held held = model.get(id, clock.millis());
        WriteCondition condition = switch (random.nextInt(6)) {
            case 0 -> WriteCondition.version(VersionType.EXTERNAL, 1 + random.nextInt(20));
            case 1 -> WriteCondition.unchangedSince(held == null ? 0 : held.seqNo() + random.nextInt(2), 1);
            default -> WriteCondition.NONE;
        };
        return switch (random.nextInt(16)) {
            case 0 -> {
                ids.add(generatedIds.next(clock.millis()));
                DocumentExtras extras = new DocumentExtras(null, null, expiresAt);
                yield new DocumentWrite(
                        WriteKind.INDEX,
                        "_doc",
                        ids.getLast(),
                        true,
                        null,
                        WriteCondition.NONE,
                        extras,
                        new BytesRef(source));
            }
            case 1, 2 -> LoggedShard.write(WriteKind.CREATE, id, WriteCondition.NONE, expiresAt, source);
            case 3, 4, 5, 6 -> LoggedShard.write(WriteKind.DELETE, id, condition, DocumentExtras.NEVER, "");
            default -> LoggedShard.write(WriteKind.INDEX, id, condition, expiresAt, source);
        };
    }
}
