package dev.larch.node.simulation.world;

import dev.larch.cluster.service.ClusterSettings;
import dev.larch.common.settings.Settings;
import dev.larch.node.simulation.network.SimulatedNetwork;
import dev.larch.node.simulation.time.Draws;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The cluster of one seed. The first machines are master-eligible, and the last hold data.
 *
 * @param encodes whether calls go through the wire codec
 * @param logRetention so little makes a copy that was away fetch files
 */
public record Layout(int machines, int masters, int dataNodes, boolean encodes, String logRetention) {
    private static final int LARGE_FROM = 20;
    private static final int LARGEST = 100;

    /** The size follows the seed itself, so that every 250 seeds in a row have each class of size. */
    public static Layout of(long seed, RandomGenerator random) {
        int place = Math.floorMod(seed, 250);
        int machines;
        if (place == 249) {
            machines = LARGEST;
        } else if (place == 124) {
            machines = random.nextInt(LARGE_FROM, LARGEST);
        } else if (place % 25 == 24) {
            machines = random.nextInt(6, LARGE_FROM);
        } else if (place % 10 == 5) {
            machines = 1;
        } else {
            machines = Draws.oneOf(random, List.of(3, 3, 3, 4, 4, 5));
        }
        int masters = Math.min(machines, machines >= 5 && Draws.oneIn(random, 3) ? 5 : 3);
        int withoutData = machines > 1 && Draws.oneIn(random, 5) ? 1 : 0;
        return new Layout(
                machines,
                masters,
                machines - withoutData,
                machines > 1 && Draws.oneIn(random, 3),
                Draws.oneIn(random, 3) ? "1kb" : "512mb");
    }

    public boolean isLarge() {
        return machines >= LARGE_FROM;
    }

    public Duration nodeTimeout() {
        return ClusterSettings.NODE_TIMEOUT.get(Settings.EMPTY);
    }

    /** What would follow the real machine is fixed here. */
    Settings settingsOf(int machine) {
        Settings settings = Settings.of(Map.of(
                "node.name",
                SimulatedNetwork.hostOf(machine),
                "thread_pool.write.size",
                2,
                "thread_pool.search.size",
                2,
                "thread_pool.management.size",
                4,
                "indices.breaker.total.use_real_memory",
                false,
                "indices.recovery.log_retention_size",
                logRetention,
                "indices.ttl.interval",
                "5s"));
        if (machines == 1) {
            return settings;
        }
        List<Integer> eligible = IntStream.range(0, masters).boxed().toList();
        return settings.with("node.master", machine < masters)
                .with("node.data", machine >= machines - dataNodes)
                .with(
                        "discovery.seed_hosts",
                        eligible.stream().map(SimulatedNetwork::addressOf).toList())
                .with(
                        "cluster.initial_master_nodes",
                        eligible.stream().map(SimulatedNetwork::hostOf).toList());
    }
}
