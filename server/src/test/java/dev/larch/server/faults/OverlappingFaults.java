package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.Futures;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Faults that strike before the last one has healed. The majority may be gone for a while, so writes need not go on;
 * but what is acknowledged meanwhile must stay. The caller restores whatever is left broken.
 */
final class OverlappingFaults {
    private final ProcessCluster cluster;
    private final Workload workload;
    private final FileDamage damage;
    private final Random random;

    OverlappingFaults(ProcessCluster cluster, Workload workload, FileDamage damage, Random random) {
        this.cluster = cluster;
        this.workload = workload;
        this.damage = damage;
        this.random = random;
    }

    /** Harms and mends nodes by chance. */
    void atRandom() throws IOException {
        for (int steps = random.nextInt(4, 9); steps > 0; steps--) {
            int victim = random.nextInt(ProcessCluster.SIZE);
            String step = harmOrMend(victim);
            System.out.println("    " + Instant.now() + " " + step + " " + TestCluster.name(victim));
            sleepUpTo(2_500);
        }
    }

    private String harmOrMend(int victim) throws IOException {
        NodeProcess node = cluster.node(victim);
        if (node.isDown() || node.isPaused()) {
            node.revive().join();
            return "revived";
        }
        switch (random.nextInt(5)) {
            case 0 -> {
                node.kill();
                return "killed";
            }
            case 1 -> {
                node.pause();
                return "paused";
            }
            case 2 -> {
                cluster.cutOff(victim);
                return "cut off";
            }
            case 3 -> {
                cluster.cut(victim, (victim + 1) % ProcessCluster.SIZE);
                return "cut the link to the next node from";
            }
            default -> {
                cluster.heal();
                return "healed all links, and spared";
            }
        }
    }

    /**
     * A primary logs many writes that nobody confirms, and is deposed. It returns as the only voter that can confirm its
     * successor's writes, and then the successor dies. Its own old entries must not pass for those writes.
     */
    void leaveAnUnconfirmedTail() throws IOException {
        ShardRoles roles = drawShard();
        NodeProcess deposed = cluster.node(roles.primary());
        NodeProcess successor = cluster.node(roles.replica());
        NodeProcess witness = cluster.node(roles.witness());
        try (ExecutorService writers = Executors.newVirtualThreadPerTaskExecutor()) {
            try {
                successor.pause();
                witness.pause();
                addAtOnce(writers, deposed, roles, random.nextInt(100, 300), Duration.ofSeconds(1));
                Futures.sleep(Duration.ofMillis(1_200));
                deposed.pause();
                successor.resume();
                witness.resume();
                awaitAWrite(successor, roles);
                witness.kill();
                addAtOnce(writers, successor, roles, 20, Duration.ofSeconds(10));
                Futures.sleep(Duration.ofMillis(100));
                deposed.resume();
                sleepUpTo(1_500);
                successor.kill();
                witness.start().join();
                awaitAWrite(deposed, roles);
            } finally {
                // The writers cannot end while their nodes are paused.
                cluster.restore();
            }
        }
    }

    /**
     * Two voters take writes while the third is away, and then one of them loses its newest entries. Together with the
     * third it is a majority that knows nothing of those writes.
     */
    void makeAVoterForget() throws IOException {
        ShardRoles roles = drawShard();
        boolean witnessForgets = random.nextBoolean();
        NodeProcess intact = cluster.node(roles.primary());
        NodeProcess forgetful = cluster.node(witnessForgets ? roles.witness() : roles.replica());
        NodeProcess behind = cluster.node(witnessForgets ? roles.replica() : roles.witness());
        behind.kill();
        for (int write = 0; write < 20; write++) {
            awaitAWrite(intact, roles);
        }
        intact.kill();
        forgetful.kill();
        damage.toTheNewestEntries(forgetful.dataFolder());
        behind.start().thenCombine(forgetful.start(), Boolean::logicalAnd).join();
        // Time for these two to elect each other, if they would.
        Futures.sleep(Duration.ofMillis(random.nextInt(4_000, 7_000)));
    }

    private ShardRoles drawShard() {
        return ShardRoles.of(cluster.node(0).client(), "route-" + random.nextInt(100));
    }

    private void addAtOnce(ExecutorService writers, NodeProcess node, ShardRoles roles, int count, Duration timeout) {
        TestClient client = node.client();
        for (int write = 0; write < count; write++) {
            writers.execute(() -> workload.addOne(client, roles.routing(), timeout));
        }
    }

    private void awaitAWrite(NodeProcess node, ShardRoles roles) {
        Eventually.holds(() -> assertThat(workload.addOne(node.client(), roles.routing(), Duration.ofSeconds(1)))
                .as("a write to the shard of %s", roles)
                .isTrue());
    }

    private void sleepUpTo(int millis) {
        Futures.sleep(Duration.ofMillis(random.nextInt(millis)));
    }
}
