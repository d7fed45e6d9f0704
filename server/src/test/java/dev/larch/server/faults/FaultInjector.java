package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.Futures;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Harms a cluster, sees that a majority that is left goes on taking writes, and waits until all has healed. */
final class FaultInjector {
    /** The first few make the short run. */
    enum Fault {
        KILL,
        CUT_OFF,
        PAUSE,
        KILL_DURING_MOVE,
        UNCONFIRMED_TAIL,
        FORGETFUL_VOTER,
        OVERLAP,
        DAMAGE_FILES,
        MOVE,
        CUT_ONE_LINK,
        SHUT_DOWN,
        CHANGE_REPLICAS,
        KILL_ALL
    }

    static final int SHARDS = 3;

    private static final String KINDS = System.getProperty("kinds", ".*");
    private static final int LONGEST_HOLD_MILLIS = 3_000;

    private final ProcessCluster cluster;
    private final Random random;
    private final FileDamage damage;
    private final OverlappingFaults overlapping;
    private final Map<Fault, Integer> counts = new EnumMap<>(Fault.class);
    private final Map<Fault, List<Duration>> outages = new EnumMap<>(Fault.class);

    FaultInjector(ProcessCluster cluster, Workload workload, long seed) {
        this.cluster = cluster;
        this.random = new Random(seed);
        this.damage = new FileDamage(random);
        this.overlapping = new OverlappingFaults(cluster, workload, damage, random);
    }

    /** How often each kind of fault has come. */
    Map<Fault, Integer> counts() {
        return counts;
    }

    /** For each kind of fault, how long it took each time until every shard had acknowledged a write. */
    Map<Fault, List<Duration>> outages() {
        return outages;
    }

    /** Each kind comes once before any is drawn by chance. */
    void inject(int round) throws IOException {
        Fault[] kinds = Stream.of(Fault.values())
                .filter(kind -> kind.name().matches(KINDS))
                .toArray(Fault[]::new);
        Fault fault = kinds[round < kinds.length ? round : random.nextInt(kinds.length)];
        counts.merge(fault, 1, Integer::sum);
        int victim = random.nextInt(ProcessCluster.SIZE);
        int second = (victim + 1) % ProcessCluster.SIZE;
        int third = (victim + 2) % ProcessCluster.SIZE;
        NodeProcess node = cluster.node(victim);
        TestClient survivor = cluster.node(third).client();
        System.out.println(Instant.now() + " fault " + round + ": " + fault + " on " + TestCluster.name(victim));
        switch (fault) {
            case KILL, SHUT_DOWN, KILL_DURING_MOVE -> {
                if (fault == Fault.KILL_DURING_MOVE) {
                    moveAShard(survivor);
                    Futures.sleep(Duration.ofMillis(random.nextInt(400)));
                }
                endure(fault, survivor, fault == Fault.SHUT_DOWN ? node::shutDown : node::kill);
                node.start().join();
            }
            case PAUSE -> {
                node.pause();
                endure(fault, survivor, () -> {});
                node.resume();
            }
            case CUT_OFF -> endure(fault, survivor, () -> cluster.cutOff(victim));
            case UNCONFIRMED_TAIL -> overlapping.leaveAnUnconfirmedTail();
            case FORGETFUL_VOTER -> overlapping.makeAVoterForget();
            case OVERLAP -> overlapping.atRandom();
            case DAMAGE_FILES -> {
                endure(fault, survivor, node::kill);
                for (int files = random.nextInt(1, 4); files > 0; files--) {
                    damage.anywhere(node.dataFolder());
                }
            }
            case CUT_ONE_LINK -> endure(fault, survivor, () -> cluster.cut(victim, second));
            case MOVE -> endure(fault, survivor, () -> moveAShard(survivor));
            case CHANGE_REPLICAS -> {
                setReplicas(survivor, 2 * random.nextInt(2));
                endure(fault, survivor, () -> {});
                setReplicas(survivor, 1);
            }
            case KILL_ALL -> Stream.of(victim, second, third).map(cluster::node).forEach(NodeProcess::kill);
        }
        cluster.restore();
        cluster.awaitGreen();
    }

    private void endure(Fault fault, TestClient survivor, Runnable harm) {
        long start = System.nanoTime();
        harm.run();
        writeToEveryShard(survivor);
        outages.computeIfAbsent(fault, _ -> new ArrayList<>()).add(Duration.ofNanos(System.nanoTime() - start));
        Futures.sleep(Duration.ofMillis(random.nextInt(LONGEST_HOLD_MILLIS)));
    }

    private static void writeToEveryShard(TestClient client) {
        // These ids fall on all shards.
        String body = IntStream.range(0, 30)
                .mapToObj("{'index':{'_id':'probe-%d'}}\n{'token':'probe'}\n"::formatted)
                .collect(Collectors.joining());
        Eventually.holds(() -> {
            TestClient.Response response = client.post("/" + Workload.INDEX + "/_bulk?timeout=10s", body)
                    .ok();
            assertThat(response.bool("errors")).as(response.toString()).isFalse();
        });
    }

    private static void setReplicas(TestClient client, int replicas) {
        Eventually.holds(
                () -> client.put("/" + Workload.INDEX + "/_settings", "{'number_of_replicas':" + replicas + "}")
                        .ok());
    }

    private void moveAShard(TestClient client) {
        int shard = random.nextInt(SHARDS);
        int which = random.nextInt(2);
        Eventually.holds(() -> {
            TestClient.Response state =
                    client.get("/_cluster/state/nodes,routing_table").ok();
            String copies = "routing_table.indices." + Workload.INDEX + ".shards." + shard + ".";
            Set<String> free = new HashSet<>(state.json().object("nodes").keys());
            free.removeAll(List.of(state.string(copies + "0.node"), state.string(copies + "1.node")));
            assertThat(free).hasSize(1);
            String move = "{'commands':[{'move':{'index':'%s','shard':%d,'from_node':'%s','to_node':'%s'}}]}"
                    .formatted(
                            Workload.INDEX,
                            shard,
                            state.string(copies + which + ".node"),
                            free.iterator().next());
            client.post("/_cluster/reroute", move).ok();
        });
    }
}
