package dev.larch.cluster.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.log.UnreliableDisk;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.index.shard.definition.ShardSchema;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.ExpireUpTo;
import dev.larch.index.shard.entry.FreezeWrites;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.entry.ThawWrites;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteKind;
import dev.larch.index.shard.indexing.ShardResources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A migration as a shard's log sees it, with power cuts between its entries. */
class ShardSwitchTest {
    private static final MigrationPlan PLAN = MigrationPlan.parse(
            JsonText.parseObject("{\"rename\":{\"n\":\"m\"},\"properties\":{\"m\":{\"type\":\"keyword\"}}}"));

    private final ManualClock clock = new ManualClock();
    private final ThreadPools pools = new ThreadPools(Settings.EMPTY);
    private final ShardResources resources = new ShardResources(Settings.EMPTY, pools, clock);

    @TempDir
    Path folder;

    private UnreliableDisk disk;
    private LoggedShard subject;
    private JsonObject migrated;
    private int cuts;

    @BeforeEach
    void writeThreeDocuments() throws IOException {
        disk = new UnreliableDisk(Files.createDirectory(folder.resolve("start")));
        subject = new LoggedShard(disk.root(), resources, LoggedShard.MAPPINGS, 1);
        Stream.of("1", "2", "3").forEach(id -> subject.append(List.of(LoggedShard.index(id, "{\"n\":" + id + "}"))));
        migrated = PLAN.applyTo(subject.shard.schema()).mapping().toJson();
    }

    @AfterEach
    void close() {
        subject.close();
        pools.close();
    }

    private void cutPower(JsonObject announced, long version) throws IOException {
        Path left = disk.cutPower(folder.resolve("cut" + cuts++));
        subject.close();
        disk = new UnreliableDisk(left).syncAll();
        subject = new LoggedShard(disk.root(), resources, announced, version);
    }

    private void freeze(long attempt) {
        subject.log.append(new FreezeWrites(attempt, 1, LoggedShard.MAPPINGS));
    }

    private void switchOver(long attempt) {
        subject.log.append(new SwitchMapping(attempt, "id", PLAN, 2, migrated));
    }

    @Test
    void workThatWasSyncedIsKeptAndLaterChangesAreCaughtUp() throws IOException {
        subject.shard.migration().settle("id", PLAN);
        subject.append(List.of(
                LoggedShard.index("1", "{\"n\":10}"),
                LoggedShard.write(WriteKind.DELETE, "2", WriteCondition.NONE, DocumentExtras.NEVER, "")));

        cutPower(LoggedShard.MAPPINGS, 1);
        assertThat(subject.shard.migration().step("id", PLAN, 100).documents()).isEqualTo(1);
        freeze(7);
        switchOver(7);
        assertThat(subject.search(clock.millis())).isEqualTo(Map.of("1", "{\"m\":10}", "3", "{\"m\":3}"));
        assertThat(subject.get("1").numbers())
                .returns(2L, DocumentVersion::version)
                .returns(3L, DocumentVersion::seqNo);
        assertThat(subject.shard.migration().hasFiles()).isFalse();
    }

    @Test
    void aDocumentThatWasCopiedAndThenOverwrittenAndSweptStaysGone() throws IOException {
        subject.shard.migration().settle("id", PLAN);
        writeExpiring("2", clock.millis() + 10);
        subject.log.append(new ExpireUpTo(clock.millis() + 10));

        freeze(7);
        switchOver(7);

        assertThat(subject.search(clock.millis())).containsOnlyKeys("1", "3");
    }

    /** The primary's clock has gone back, or another primary's is behind. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDocumentMayExpireBeforeAnEarlierSweep(boolean sweptAgain) throws IOException {
        subject.log.append(new ExpireUpTo(clock.millis() + 60_000));
        writeExpiring("4", clock.millis() + 10);
        subject.shard.migration().settle("id", PLAN);
        if (sweptAgain) {
            subject.log.append(new ExpireUpTo(clock.millis() + 10));
        } else {
            cutPower(LoggedShard.MAPPINGS, 1);
        }

        freeze(7);
        switchOver(7);

        assertThat(subject.search(clock.millis() + 10)).containsOnlyKeys("1", "2", "3");
    }

    private void writeExpiring(String id, long expiresAt) {
        subject.append(List.of(LoggedShard.write(WriteKind.INDEX, id, WriteCondition.NONE, expiresAt, "{\"n\":0}")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aNewIndexWithAMissingOrDamagedFileIsBuiltAgain(boolean missing) throws IOException {
        subject.shard.migration().settle("id", PLAN);
        subject.close();
        Path segment = folder.resolve("start/migration/_0.cfs");
        byte[] bytes = Files.readAllBytes(segment);
        bytes[bytes.length / 2] ^= 1;
        Files.delete(segment);
        if (!missing) {
            Files.write(segment, bytes);
        }
        subject = new LoggedShard(disk.root(), resources, LoggedShard.MAPPINGS, 1);

        assertThat(subject.shard.migration().step("id", PLAN, 100).documents()).isEqualTo(3);
        freeze(7);
        switchOver(7);
        assertThat(subject.search(clock.millis())).hasSize(3).containsEntry("3", "{\"m\":3}");
    }

    @Test
    void aFrozenShardKeepsItsOldMappingAndTurnsWritesAwayUntilItSwitches() throws IOException {
        freeze(7);
        subject.log.checkpoint();
        cutPower(migrated, 2);
        assertThat(subject.shard.schema().mapping().field("n")).isNotNull();
        assertThat(subject.append(List.of(LoggedShard.index("4", "{}")))).isEmpty();
        ShardSchema stale = subject.shard.versionedSchema();
        switchOver(7);
        DocumentWrite late = LoggedShard.index("4", "{\"n\":4}");
        assertThat(subject.log.append(subject.shard.batchOf(stale, List.of(late), List.of(late.parse(stale.schema())))))
                .isEmpty();
        assertThat(subject.append(List.of(LoggedShard.index("4", "{\"m\":\"four\"}"))))
                .hasSize(1);
        subject.shard.refresh();
        assertThat(subject.search(clock.millis())).hasSize(4).containsEntry("2", "{\"m\":2}");
    }

    @Test
    void entriesOfAnAttemptThatWasGivenUpDoNothing() {
        freeze(7);
        subject.log.append(new ThawWrites(7));
        freeze(7);
        switchOver(7);
        assertThat(subject.shard.migration().frozenBy()).isZero();
        assertThat(subject.get("1").stored().source()).asString().isEqualTo("{\"n\":1}");
    }

    @Test
    void aReplayBuildsTheNewIndexFromNothing() throws IOException {
        freeze(7);
        subject.log.append(new SwitchMapping(7, "id", PLAN, 2, migrated));
        subject.close();
        IOUtils.rm(folder.resolve("start/index"), folder.resolve("start/committed"));
        subject = new LoggedShard(disk.root(), resources, migrated, 2);
        assertThat(subject.search(clock.millis())).hasSize(3).containsEntry("3", "{\"m\":3}");
    }
}
