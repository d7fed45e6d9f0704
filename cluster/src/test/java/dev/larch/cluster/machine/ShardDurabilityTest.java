package dev.larch.cluster.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.log.UnreliableDisk;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.commit.HeldCommit;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.indexing.ShardResources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardDurabilityTest {
    private final ManualClock clock = new ManualClock();
    private final ThreadPools pools = new ThreadPools(Settings.EMPTY);
    private final ShardResources resources = new ShardResources(Settings.EMPTY, pools, clock);

    @TempDir
    Path folder;

    @AfterEach
    void closePools() {
        pools.close();
    }

    private LoggedShard open(Path shardFolder) {
        return new LoggedShard(shardFolder, resources, LoggedShard.MAPPINGS, 1);
    }

    @Test
    void replaysWithTheMappingThatAcceptedADocument() throws IOException {
        JsonObject ignoring = JsonText.parseObject("{\"_doc\": {\"dynamic\": false}}");
        try (LoggedShard subject = new LoggedShard(folder, resources, ignoring, 1)) {
            subject.append(List.of(LoggedShard.index("1", "{\"n\":\"not a number\"}")));
            subject.log.checkpoint();
            subject.append(List.of(LoggedShard.index("2", "{\"n\":\"nor this\"}")));
        }
        try (LoggedShard subject = new LoggedShard(folder, resources, LoggedShard.MAPPINGS, 2)) {
            assertThat(subject.search(clock.millis())).containsOnlyKeys("1", "2");
        }
    }

    @Test
    void commitsExactlyUpToAPositionWhileWritersRun() throws IOException {
        Path running = Files.createDirectory(folder.resolve("running"));
        UnreliableDisk disk = new UnreliableDisk(running);
        try (LoggedShard subject = open(disk.root())) {
            List<Supplier<Boolean>> work = new ArrayList<>(Collections.nCopies(3, () -> countUp(subject, 150)));
            AtomicBoolean done = new AtomicBoolean();
            CompletableFuture<Boolean> upkeep = pools.submit(Pool.MANAGEMENT, () -> {
                while (!done.get()) {
                    subject.log.checkpoint();
                    subject.shard.refresh();
                }
                return true;
            });
            pools.callAll(Pool.MANAGEMENT, work);
            done.set(true);
            upkeep.join();
            assertThat(subject.get("counter").numbers().version()).isEqualTo(450);
            disk.cutPower(folder.resolve("cut"));
        }
        try (LoggedShard subject = open(folder.resolve("cut"))) {
            assertThat(subject.get("counter").numbers().version()).isEqualTo(450);
            assertThat(subject.shard.maxSeqNo()).isEqualTo(449);
            assertThat(subject.search(clock.millis())).hasSize(1);
        }
    }

    private static boolean countUp(LoggedShard subject, int times) {
        for (int turn = 0; turn < times; turn++) {
            long written = subject.append(List.of(LoggedShard.index("counter", "{}")))
                    .getFirst()
                    .version();
            assertThat(subject.get("counter").numbers().version()).isGreaterThanOrEqualTo(written);
        }
        return true;
    }

    @Test
    void aSegmentTooLargeToPackSurvivesAPowerCut() throws IOException {
        Random random = new Random(1);
        UnreliableDisk disk = new UnreliableDisk(Files.createDirectory(folder.resolve("running")));
        int count = 2000;
        try (LoggedShard subject = open(disk.root())) {
            List<DocumentWrite> writes = new ArrayList<>();
            for (int number = 0; number < count; number++) {
                byte[] term = new byte[5000];
                random.nextBytes(term);
                String source = "{\"tag\":\"" + HexFormat.of().formatHex(term) + "\"}";
                writes.add(LoggedShard.index("id" + number, source));
            }
            for (int start = 0; start < count; start += 500) {
                subject.append(writes.subList(start, start + 500));
            }
            subject.shard.refresh();
            subject.log.checkpoint();
            disk.cutPower(folder.resolve("cut"));
        }
        assertThat(Shard.indexFolder(folder.resolve("cut"))).isDirectoryContaining("glob:**.fdm");
        try (LoggedShard subject = open(folder.resolve("cut"))) {
            assertThat(subject.search(clock.millis())).hasSize(count);
        }
    }

    @Test
    void losesNothingWhenTheDiskFillsAtAnyPoint() throws IOException {
        for (int free = 0; free < 9000; free += 600) {
            Path root = Files.createDirectory(folder.resolve("free" + free));
            UnreliableDisk disk = new UnreliableDisk(root);
            Set<String> acknowledged = new HashSet<>();
            try (LoggedShard subject = open(disk.root())) {
                disk.leaveFree(free);
                assertThatThrownBy(() -> writeForever(subject, acknowledged)).hasMessageContaining("No space left");
            }
            try (LoggedShard subject = open(root)) {
                assertThat(subject.search(clock.millis()).keySet()).isEqualTo(acknowledged);
            }
        }
    }

    private static void writeForever(LoggedShard subject, Set<String> acknowledged) {
        for (int number = 0; number < 1000; number++) {
            subject.append(List.of(LoggedShard.index("id" + number, "{\"n\":1}")));
            acknowledged.add("id" + number);
            if (number % 3 == 2) {
                subject.log.checkpoint();
            }
        }
    }

    @Test
    void refusesToOpenADamagedCommit() throws IOException {
        try (LoggedShard subject = open(folder)) {
            subject.append(List.of(LoggedShard.index("1", "{}")));
            subject.log.checkpoint();
        }
        Path commit = Shard.indexFolder(folder).resolve("segments_1");
        byte[] bytes = Files.readAllBytes(commit);
        bytes[bytes.length / 2] ^= 1;
        Files.write(commit, bytes);
        assertThatThrownBy(() -> open(folder)).hasMessageContaining("cannot open shard [test][0]");
        assertThat(commit).hasBinaryContent(bytes);
    }

    @Test
    void refusesToOpenSegmentsThatHaveLostTheirCommit() throws IOException {
        try (LoggedShard subject = open(folder)) {
            subject.append(List.of(LoggedShard.index("1", "{}")));
            subject.log.checkpoint();
        }
        Files.delete(Shard.indexFolder(folder).resolve("segments_1"));
        assertThatThrownBy(() -> open(folder)).hasMessageContaining("cannot open shard [test][0]");
        assertThat(Shard.indexFolder(folder).resolve("_0.cfs")).exists();
    }

    @Test
    void startsFromTheFilesOfAHeldCommit() throws IOException {
        Path copy = Files.createDirectories(Shard.indexFolder(folder.resolve("copy")));
        try (LoggedShard subject = open(folder.resolve("original"))) {
            subject.append(List.of(LoggedShard.index("1", "{}"), LoggedShard.index("2", "{}")));
            subject.log.checkpoint();
            try (HeldCommit held = subject.shard.holdCommit()) {
                subject.append(List.of(LoggedShard.index("3", "{}")));
                subject.shard.forceMerge(1, false);
                subject.log.checkpoint();
                for (String file : held.files()) {
                    Files.copy(held.folder().resolve(file), copy.resolve(file));
                }
            }
        }
        Shard.adoptFiles(folder.resolve("copy"));
        try (LoggedShard subject = open(folder.resolve("copy"))) {
            assertThat(subject.search(clock.millis())).containsOnlyKeys("1", "2");
            assertThat(subject.append(List.of(LoggedShard.index("4", "{}")))
                            .getFirst()
                            .seqNo())
                    .isEqualTo(2);
        }
    }
}
