package dev.larch.server.faults;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Decides whether the history of one document is linearizable. Every write stores a unique token and raises the version
 * by one, so the versions give the only possible order, and it remains to check that order against real time.
 */
final class HistoryCheck {
    private final List<Operation> history;
    private final Map<String, Operation> writes = new HashMap<>();
    private final NavigableMap<Long, String> tokenAt = new TreeMap<>();
    private final Map<String, Long> versionOf = new HashMap<>();
    private final List<String> violations = new ArrayList<>();

    private HistoryCheck(List<Operation> history) {
        this.history = history;
    }

    /** The history must end with a read. */
    static List<String> violations(List<Operation> history) {
        HistoryCheck check = new HistoryCheck(history);
        check.orderWrites();
        check.checkRealTime();
        check.checkConditions();
        return check.violations;
    }

    private void orderWrites() {
        history.stream()
                .filter(operation -> operation.kind() == Operation.Kind.WRITE)
                .forEach(write -> writes.put(write.token(), write));
        for (Operation seen : history) {
            if (seen.outcome() == Operation.Outcome.DONE && seen.token() != null) {
                Operation write = writes.get(seen.token());
                require(write != null && write.start() < seen.end(), "was read before it was written", seen);
                require(write == null || write.outcome() != Operation.Outcome.CONFLICT, "shows a refused write", seen);
                require(
                        tokenAt.computeIfAbsent(seen.version(), _ -> seen.token())
                                .equals(seen.token()),
                        "shares its version with another write",
                        seen);
                require(
                        versionOf.computeIfAbsent(seen.token(), _ -> seen.version()) == seen.version(),
                        "applied twice",
                        seen);
            }
        }
        long unexplained = (tokenAt.isEmpty() ? 0 : tokenAt.lastKey()) - tokenAt.size();
        long unseen = writes.values().stream()
                .filter(write -> write.outcome() == Operation.Outcome.UNKNOWN && !versionOf.containsKey(write.token()))
                .count();
        require(unexplained <= unseen, "ends with more versions than there were writes", history.getLast());
    }

    private void checkRealTime() {
        NavigableMap<Long, Long> highestBy = new TreeMap<>(Map.of(Long.MIN_VALUE, 0L));
        history.stream()
                .filter(operation -> operation.outcome() == Operation.Outcome.DONE)
                .sorted(Comparator.comparingLong(Operation::end))
                .forEach(done -> highestBy.put(
                        done.end(),
                        Math.max(done.version(), highestBy.lastEntry().getValue())));
        for (Operation operation : history) {
            long before = highestBy.lowerEntry(operation.start()).getValue();
            if (operation.kind() == Operation.Kind.READ && operation.outcome() == Operation.Outcome.DONE) {
                require(operation.version() >= before, "misses version " + before, operation);
            } else if (operation.kind() == Operation.Kind.WRITE && versionOf.containsKey(operation.token())) {
                require(versionOf.get(operation.token()) > before, "went in before version " + before, operation);
            }
        }
    }

    private void checkConditions() {
        for (Operation write : writes.values()) {
            long expected = write.expectedVersion();
            if (expected > 0 && versionOf.containsKey(write.token())) {
                require(versionOf.get(write.token()) == expected + 1, "ignored its condition", write);
            } else if (write.outcome() == Operation.Outcome.CONFLICT) {
                Operation rival = writes.get(tokenAt.get(expected + 1));
                boolean overtaken =
                        tokenAt.higherKey(expected) != null && (rival == null || rival.start() < write.end());
                require(overtaken, "was refused though nothing had changed", write);
            }
        }
    }

    private void require(boolean holds, String problem, Operation operation) {
        if (!holds) {
            violations.add(operation + " " + problem);
        }
    }
}
