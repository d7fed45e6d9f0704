package dev.larch.cluster.raft;

import static dev.larch.cluster.group.TestGroup.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.consensus.EntryBudget;
import dev.larch.cluster.group.ReplicatedLog;
import dev.larch.cluster.group.Voters;
import dev.larch.cluster.log.EntryLog;
import dev.larch.cluster.log.EntryLogContract;
import dev.larch.cluster.log.ListMachine;
import dev.larch.cluster.log.SharedLog;
import dev.larch.cluster.log.StateMachine;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The log contract, on a group of one copy and two members that only keep the log. */
@Tag("slow")
class ReplicatedLogTest extends EntryLogContract {
    private RatisTestGroup group;

    @AfterEach
    void stop() {
        group.close();
    }

    @Override
    protected EntryLog<String, Integer> open(Path logFolder, StateMachine<String, Integer> machine) {
        if (group == null) {
            group = new RatisTestGroup(logFolder, Duration.ofMillis(1500), new EntryBudget(1_000_000));
            group.join(1);
            group.join(2);
            group.changeVoters(Voters.WITH_DATA, Voters.WITNESS, Voters.WITNESS);
        } else {
            group.stop(0);
            group.open(0);
        }
        ReplicatedLog<String, Integer> log = group.member(0).attach(machine, _ -> {});
        until(() -> log.leadingTerm() > 0);
        return log;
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
                    .matches(failure -> LarchException.from(failure).writeFailure() instanceof WriteFailure.NotLogged);
            assertThat(machine.entries()).isEmpty();
        }
    }

    @Test
    void aLeaderThatIsCutOffVouchesForNoRead() {
        try (EntryLog<String, Integer> log = open(folder, new ListMachine())) {
            log.append("a");
            assertThat(group.findsReadIndex(0)).isTrue();
            group.stop(1, 2);
            assertThat(group.findsReadIndex(0)).isFalse();
        }
    }
}
