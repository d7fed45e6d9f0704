package dev.larch.server.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.disk.DefinitionFile;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.log.Reach;
import dev.larch.cluster.log.SyncedMark;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A node that is alone, after a crash and the loss of files. Each test damages a copy of the same folder. */
@Tag("slow")
class MissingFilesTest {
    private static final Map<String, String> UUIDS = new HashMap<>();

    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    private Path data;

    @BeforeAll
    static void writeAndCrash() {
        try (LoneNode node = new LoneNode(shared.resolve("running"))) {
            List<String> indices = Stream.concat(
                            Stream.of("whole"), Stream.of(ShardDamage.values()).map(ShardDamage::index))
                    .toList();
            indices.forEach(node::fill);
            TestClient client = node.client();
            client.put("/_snapshot/backups", "{'type':'fs','settings':{'location':'backups'}}")
                    .ok();
            node.create("restored");
            node.write("restored", 0, 3);
            client.put("/_snapshot/backups/one?wait_for_completion=true", "{'indices':'restored'}")
                    .ok();
            client.delete("/restored").ok();
            client.post("/_snapshot/backups/one/_restore?wait_for_completion=true")
                    .ok();
            node.write("restored", 3, 4);
            indices.forEach(index -> UUIDS.put(index, node.uuid(index)));
            UUIDS.put("restored", node.uuid("restored"));
            node.crashInto(shared.resolve("crashed"));
        }
    }

    @BeforeEach
    void copy() {
        data = folder.resolve("data");
        FileDamage.copy(shared.resolve("crashed"), data);
    }

    private Path shard(String index) {
        return data.resolve("indices").resolve(UUIDS.get(index)).resolve("0");
    }

    private void inflict(ShardDamage... damages) {
        Stream.of(damages).forEach(damage -> damage.inflict(data, UUIDS.get(damage.index())));
    }

    @Test
    void eachDamagedCopyIsRefusedWithItsReasonAndKeepsItsFiles() {
        inflict(ShardDamage.values());
        FileDamage.delete(shard("restored"), "segments_.*|committed");
        Map<Path, Integer> before = new HashMap<>();
        UUIDS.keySet().stream()
                .filter(index -> !index.equals("whole"))
                .forEach(index -> before.putAll(FileDamage.contents(shard(index))));

        try (LoneNode node = new LoneNode(data)) {
            for (ShardDamage damage : ShardDamage.values()) {
                assertThat(node.awaitRefusal(damage.index())).as(damage.index()).contains(damage.reason());
            }
            assertThat(node.awaitRefusal("restored")).contains("is missing");
            assertThat(node.count("whole")).isEqualTo(9);
            assertThat(node.client().get("/_cluster/health").string("status")).isEqualTo("red");
        }
        assertThat(FileDamage.contents(data)).containsAllEntriesOf(before);
    }

    @Test
    void recordsThatAreLostByThemselvesAreWrittenAgain() {
        DurableFiles.delete(data.resolve("synced"));
        FileDamage.delete(data, "committed");
        Path whole = shard("whole").getParent();
        FileDamage.flipMiddleBit(DefinitionFile.in(whole));

        try (LoneNode node = new LoneNode(data)) {
            assertThat(node.count("whole")).isEqualTo(9);
            assertThat(node.count("restored")).isEqualTo(4);
            Eventually.holds(() -> assertThat(DefinitionFile.read(whole)).isNotNull());
        }
        assertThat(SyncedMark.read(data.resolve("synced").resolve(UUIDS.get("whole") + ".0")))
                .isEqualTo(new Reach(0, 9, true));
    }

    @Test
    void aForcedPrimaryBringsARefusedCopyBack() {
        List<ShardDamage> stale =
                List.of(ShardDamage.LOG_CUT_AT_AN_ENTRY, ShardDamage.DELETED_LOG, ShardDamage.DAMAGED_EARLIER_ENTRY);
        List<ShardDamage> empty = List.of(ShardDamage.DELETED_SHARD, ShardDamage.EMPTIED_INDEX);
        Stream.concat(stale.stream(), empty.stream()).forEach(this::inflict);

        try (LoneNode node = new LoneNode(data)) {
            node.awaitRefusal(ShardDamage.EMPTIED_INDEX.index());
            node.forcePrimary("allocate_stale_primary", ShardDamage.EMPTIED_INDEX.index());
            for (ShardDamage damage : empty) {
                node.awaitRefusal(damage.index());
                node.forcePrimary("allocate_empty_primary", damage.index());
                node.write(damage.index(), 20, 21);
            }
            for (ShardDamage damage : stale) {
                node.awaitRefusal(damage.index());
                node.forcePrimary("allocate_stale_primary", damage.index());
                node.write(damage.index(), 20, 21);
            }
        }
        try (LoneNode node = new LoneNode(data)) {
            stale.forEach(damage -> assertThat(node.count(damage.index())).isEqualTo(damage.documentsLeft() + 1));
            empty.forEach(damage -> assertThat(node.count(damage.index())).isEqualTo(1));
        }
        assertThat(FileDamage.files(data.resolve("dropped"), ".*\\.log")).hasSize(1);
    }

    @Test
    void aFlippedBitThatLuceneOpensOnIsFoundAndStaysFound() {
        FileDamage.flipBitOf(FileDamage.file(shard("whole"), "_0\\.cfs"), "document-0");

        try (LoneNode node = new LoneNode(data)) {
            assertThat(node.awaitRefusal("whole")).contains("checksum failed");
        }
        assertThat(shard("whole").resolve("suspect")).exists();
    }

    @Test
    void aStateThatHasLostAnyPartStopsTheNodeAndErasesNothing() {
        Path state = data.resolve("state");
        Map<Path, Integer> before = FileDamage.contents(data.resolve("indices"));
        List<Runnable> losses = List.of(
                () -> FileDamage.cutAfterRecords(FileDamage.file(state, ".*\\.log"), 3),
                () -> FileDamage.cut(FileDamage.file(state, ".*\\.log"), 100),
                () -> DurableFiles.delete(state.resolve("log")),
                () -> DurableFiles.delete(state),
                () -> DurableFiles.delete(data.resolve("synced")));

        for (Runnable loss : losses) {
            loss.run();
            assertThatThrownBy(() -> new LoneNode(data))
                    .hasMessageContainingAll("cluster state is missing", "larch check --data");
        }
        assertThat(FileDamage.contents(data.resolve("indices"))).isEqualTo(before);
    }

    @Test
    void aDeletionThatACrashCutShortIsFinished() {
        Path index = shard("whole").getParent();
        try (LoneNode node = new LoneNode(data)) {
            node.client().delete("/whole").ok();
            Eventually.holds(() -> assertThat(index).doesNotExist());
        }
        FileDamage.copy(shared.resolve("crashed").resolve(data.relativize(index)), index);

        try (LoneNode node = new LoneNode(data)) {
            assertThat(node.client().get("/_dangling").at("dangling_indices.0").isNull())
                    .isTrue();
            Eventually.holds(() -> assertThat(index).doesNotExist());
        }
        assertThat(FileDamage.files(data.resolve("synced"), UUIDS.get("whole") + ".*"))
                .isEmpty();
    }
}
