package dev.larch.cluster.raft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.log.EntryLog;
import dev.larch.cluster.log.EntryLogContract;
import dev.larch.cluster.log.ListMachine;
import dev.larch.cluster.log.SharedLog;
import dev.larch.cluster.log.StateMachine;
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
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The log contract, on a group of one copy and two members that only keep the log. */
class ReplicatedLogTest extends EntryLogContract {
    private static final List<String> NODES = List.of("member-0", "member-1", "member-2");

    private final Closer closer = new Closer();
    private final List<RaftHost> hosts = new ArrayList<>();
    private GroupMember member;

    @BeforeEach
    void startHosts() {
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.org.apache.ratis", "error");
        List<TestNode> nodes = NODES.stream()
                .map(id -> closer.add(new TestNode(id, Map.of(), folder)))
                .toList();
        for (TestNode node : nodes) {
            nodes.forEach(node::knowing);
            Path groups = folder.resolve(node.calls().localNodeId()).resolve("groups");
            hosts.add(closer.add(new RaftHost(groups, node.calls(), Duration.ofMillis(1500), () -> Long.MAX_VALUE)));
        }
    }

    @AfterEach
    void stopHosts() {
        closer.close();
    }

    @Override
    protected EntryLog<String, Integer> open(Path logFolder, StateMachine<String, Integer> machine) {
        if (member == null) {
            found(logFolder);
        } else {
            member.close();
            member = hosts.getFirst().open(logFolder, GroupFile.read(logFolder), () -> {});
        }
        ReplicatedLog<String, Integer> log = member.attach(machine, _ -> {});
        until(() -> log.leadingTerm() > 0);
        return log;
    }

    private void found(Path home) {
        member = hosts.getFirst().found(home, GroupIdentity.create(0, 0, 1), () -> {});
        member.takeOver(0);
        Map<String, Integer> voters = new HashMap<>(Map.of(NODES.getFirst(), Voters.WITH_DATA));
        for (int node = 1; node < NODES.size(); node++) {
            RaftHost host = hosts.get(node);
            Path other = folder.resolve(NODES.get(node));
            until(() -> host.join(other, member.identity().id(), NODES, null, () -> {}) != null);
            voters.put(NODES.get(node), Voters.WITNESS);
        }
        until(() -> member.voters().change(voters));
    }

    @Test
    void refusesAnEntryThatAnEarlierTermAdmitted() {
        ListMachine machine = new ListMachine();
        long earlier;
        try (EntryLog<String, Integer> log = open(folder, machine)) {
            earlier = log.term();
        }
        try (ReplicatedLog<String, Integer> log = (ReplicatedLog<String, Integer>) open(folder, machine)) {
            assertThatThrownBy(() ->
                            log.appendAsync("late", earlier, SharedLog.NO_TAG).join())
                    .matches(SharedLog::wasRefused);
            assertThat(machine.entries()).isEmpty();
        }
    }

    @Test
    void aLeaderThatIsCutOffVouchesForNoRead() {
        try (EntryLog<String, Integer> log = open(folder, new ListMachine())) {
            log.append("a");
            assertThat(member.leadership().findReadIndex()).isPresent();

            hosts.get(1).close();
            hosts.get(2).close();

            assertThat(member.leadership().findReadIndex()).isEmpty();
        }
    }

    private static void until(BooleanSupplier condition) {
        Deadline deadline = Deadline.after(Duration.ofSeconds(90));
        while (!condition.getAsBoolean()) {
            assertThat(deadline.hasPassed()).as("gave up waiting").isFalse();
            Futures.sleep(Duration.ofMillis(10));
        }
    }
}
