package dev.larch.cluster.raft;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.transport.TestNode;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Futures;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/** One group on nodes inside this JVM. Node 0 founds it. */
final class TestGroup implements AutoCloseable {
    static final List<String> NODES = List.of("member-0", "member-1", "member-2");

    private final Path folder;
    private final Closer closer = new Closer();
    private final List<TestNode> nodes = new ArrayList<>();
    private final List<RaftHost> hosts = new ArrayList<>();
    private final Map<Integer, GroupMember> members = new HashMap<>();
    private final GroupIdentity identity = GroupIdentity.create(0, 0, 1);

    TestGroup(Path folder, EntryBudget budget) {
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.org.apache.ratis", "error");
        this.folder = folder;
        NODES.forEach(id -> nodes.add(closer.add(new TestNode(id, Map.of(), folder))));
        for (TestNode node : nodes) {
            nodes.forEach(node::knowing);
            Path groups = folder.resolve(node.calls().localNodeId()).resolve("groups");
            hosts.add(closer.add(
                    new RaftHost(groups, node.calls(), Duration.ofMillis(600), () -> Long.MAX_VALUE, budget)));
        }
        members.put(0, host(0).found(home(0), identity, () -> {}));
        member(0).takeOver(0);
    }

    /** Node 1 gets the priority of a copy, and node 2 that of a witness. */
    void addTheOthers() {
        join(1);
        join(2);
        changeVoters(Voters.WITH_DATA, Voters.WITH_DATA, Voters.WITNESS);
    }

    /** Makes the first nodes the voters, with these priorities. */
    void changeVoters(int... priorities) {
        Map<String, Integer> voters = new HashMap<>();
        for (int node = 0; node < priorities.length; node++) {
            voters.put(NODES.get(node), priorities[node]);
        }
        until(() -> members.values().stream().anyMatch(member -> member.voters().change(voters)));
    }

    /** A node that the others reach, and that has no Ratis server. */
    TestNode addBareNode(String id) {
        TestNode bare = closer.add(new TestNode(id, Map.of(), folder));
        nodes.forEach(node -> node.knowing(bare));
        return bare;
    }

    /** Returns whether a leader let the node start over. */
    boolean tryToJoin(int node) {
        GroupMember joined = host(node).join(home(node), identity.id(), NODES, null, () -> {});
        if (joined != null) {
            members.put(node, joined);
        }
        return joined != null;
    }

    void join(int node) {
        until(() -> tryToJoin(node));
    }

    void open(int node) {
        members.put(node, host(node).open(home(node), GroupFile.read(home(node)), () -> {}));
    }

    /** Ratis takes a second to close a member, so they are closed side by side. */
    void stop(int... stopped) {
        try (ExecutorService closing = Executors.newCachedThreadPool()) {
            for (int node : stopped) {
                closing.execute(members.remove(node)::close);
            }
        }
    }

    /** Waits until the node leads, which the node that does is asked to bring about. */
    void makeLeader(int node) {
        until(() -> {
            members.values().stream()
                    .filter(member ->
                            member != member(node) && member.leadership().isLeading())
                    .forEach(leader -> leader.leadership().handOver(NODES.get(node)));
            return member(node).leadership().isLeading();
        });
    }

    GroupMember member(int node) {
        return members.get(node);
    }

    RaftHost host(int node) {
        return hosts.get(node);
    }

    Path home(int node) {
        return folder.resolve(NODES.get(node));
    }

    GroupFolder files(int node) {
        return host(node).folderOf(identity.id());
    }

    static void until(BooleanSupplier condition) {
        Deadline deadline = Deadline.after(Duration.ofSeconds(90));
        while (!condition.getAsBoolean()) {
            assertThat(deadline.hasPassed()).as("gave up waiting").isFalse();
            Futures.sleep(Duration.ofMillis(10));
        }
    }

    @Override
    public void close() {
        stop(members.keySet().stream().mapToInt(Integer::intValue).toArray());
        closer.close();
    }
}
