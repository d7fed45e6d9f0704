package dev.larch.cluster.group;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.consensus.LogPoint;
import dev.larch.cluster.transport.TestNode;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.SystemRandom;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;

/** One group on nodes inside this JVM. Node 0 founds it. */
public class TestGroup implements AutoCloseable {
    public static final List<String> NODES = List.of("member-0", "member-1", "member-2");

    private final Path folder;
    private final Closer closer = new Closer();
    private final List<TestNode> nodes = new ArrayList<>();
    private final List<GroupHost> hosts = new ArrayList<>();
    private final Map<Integer, GroupMember> members = new HashMap<>();
    private final List<ConsensusGroups> groups = new ArrayList<>();
    private final String id;

    public TestGroup(Path folder, BiFunction<Path, NodeCalls, ConsensusGroups> opener) {
        this.folder = folder;
        NODES.forEach(name -> nodes.add(closer.add(new TestNode(name, Map.of(), folder))));
        for (TestNode node : nodes) {
            nodes.forEach(node::knowing);
            groups.add(closer.add(
                    opener.apply(folder.resolve(node.calls().localNodeId()).resolve("groups"), node.calls())));
            hosts.add(new GroupHost(groups.getLast(), node.calls(), SystemRandom.INSTANCE, () -> Long.MAX_VALUE));
        }
        members.put(0, host(0).found(home(0), 0, 1, () -> {}));
        member(0).takeOver(0);
        id = member(0).identity().id();
    }

    /** Node 1 gets the priority of a copy, and node 2 that of a witness. */
    public void addTheOthers() {
        join(1);
        join(2);
        changeVoters(Voters.WITH_DATA, Voters.WITH_DATA, Voters.WITNESS);
    }

    /** Makes the first nodes the voters, with these priorities. */
    public void changeVoters(int... priorities) {
        Map<String, Integer> voters = new HashMap<>();
        for (int node = 0; node < priorities.length; node++) {
            voters.put(NODES.get(node), priorities[node]);
        }
        until(() -> members.values().stream().anyMatch(member -> member.voters().change(voters)));
    }

    /** Adds a node that says that it is ready to become a voter, but runs no member. */
    public void addPretender(String name) {
        TestNode bare = closer.add(new TestNode(name, Map.of(), folder));
        nodes.forEach(node -> node.knowing(bare));
        GroupCalls.Status waiting = new GroupCalls.Status(true, false, false, false, 0, new LogPoint(0, -1));
        bare.calls().register(GroupCalls.AskStatus.class, Pool.VIRTUAL, _ -> waiting);
    }

    /** Returns whether a leader let the node start over. */
    public boolean tryToJoin(int node) {
        GroupMember joined = host(node).join(home(node), id, NODES, null, () -> {});
        if (joined != null) {
            members.put(node, joined);
        }
        return joined != null;
    }

    public void join(int node) {
        until(() -> tryToJoin(node));
    }

    public void open(int node) {
        members.put(node, host(node).open(home(node), GroupFile.read(home(node)), () -> {}));
    }

    /** Ratis takes a second to close a member, so they are closed side by side. */
    public void stop(int... stopped) {
        try (ExecutorService closing = Executors.newCachedThreadPool()) {
            for (int node : stopped) {
                closing.execute(members.remove(node)::close);
            }
        }
    }

    /** Waits until the node leads, which the node that does is asked to bring about. */
    public void makeLeader(int node) {
        until(() -> {
            members.values().stream()
                    .filter(member ->
                            member != member(node) && member.leadership().isLeading())
                    .forEach(leader -> leader.leadership().handOver(NODES.get(node)));
            return member(node).leadership().isLeading();
        });
    }

    public final GroupMember member(int node) {
        return members.get(node);
    }

    public final GroupHost host(int node) {
        return hosts.get(node);
    }

    public final Path home(int node) {
        return folder.resolve(NODES.get(node));
    }

    public String id() {
        return id;
    }

    public ConsensusGroups groups(int node) {
        return groups.get(node);
    }

    public ConsensusGroup consensus(int node) {
        return member(node).group();
    }

    /** The entries that the node's member has not trimmed. */
    public long entries(int node) {
        return member(node).entries();
    }

    public boolean findsReadIndex(int node) {
        return member(node).leadership().findReadIndex().isPresent();
    }

    public boolean seesRunning(int node, int other) {
        return member(node).leadership().statusOf(NODES.get(other)).join().running();
    }

    public static void until(BooleanSupplier condition) {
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
