package dev.larch.node.simulation.history;

import dev.larch.node.simulation.history.Operation.Answer;
import dev.larch.node.simulation.history.Operation.Kind;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Searches for one order of the operations on a document that explains every answer, and in which none comes before
 * another that was answered before it was sent. There is none if a write was lost, applied twice or applied although
 * refused, or if a read was stale.
 */
public final class Linearizability {
    public static final int MAX_OPERATIONS = Long.SIZE - 1;

    private final List<Operation> operations;
    private final Set<Visit> visited = new HashSet<>();

    /** The text is null if there is no document. Its version is then unknown, since a tombstone may be forgotten. */
    private record Document(String text, long version) {
        static final Document NONE = new Document(null, Operation.NO_VERSION);
    }

    private record Visit(long left, Document document) {}

    private Linearizability(List<Operation> history) {
        operations = history.stream()
                .filter(operation -> operation.answer() != Answer.REFUSED)
                .toList();
        if (operations.size() > MAX_OPERATIONS) {
            throw new IllegalArgumentException("a history of " + operations.size() + " operations is too long");
        }
    }

    public static boolean holds(List<Operation> history) {
        Linearizability search = new Linearizability(history);
        return search.explains((1L << search.operations.size()) - 1, Document.NONE);
    }

    /** @param left a bit for each operation that has no place yet */
    private boolean explains(long left, Document document) {
        long firstAnswer = Long.MAX_VALUE;
        for (int index = 0; index < operations.size(); index++) {
            if ((left >> index & 1) == 1 && operations.get(index).answer() != Answer.UNKNOWN) {
                firstAnswer = Math.min(firstAnswer, operations.get(index).answered());
            }
        }
        if (firstAnswer == Long.MAX_VALUE) {
            return true;
        }
        if (!visited.add(new Visit(left, document))) {
            return false;
        }
        for (int index = 0; index < operations.size(); index++) {
            Operation operation = operations.get(index);
            if ((left >> index & 1) == 1 && operation.sent() < firstAnswer) {
                Document after = apply(operation, document);
                if (after != null && explains(left & ~(1L << index), after)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Null if the operation would have had another answer. */
    private static Document apply(Operation operation, Document before) {
        boolean exists = before.text() != null;
        boolean conflicts = switch (operation.kind()) {
            case CREATE -> exists;
            case REPLACE_IF_UNCHANGED -> !operation.expected().equals(before.text());
            case GET, INDEX, APPEND, DELETE -> false;
        };
        Answer right = conflicts ? Answer.CONFLICT : exists ? Answer.EXISTED : Answer.ABSENT;
        if (operation.answer() != right && operation.answer() != Answer.UNKNOWN) {
            return null;
        }
        if (conflicts || (operation.kind() == Kind.APPEND && !exists)) {
            return before;
        }
        long next = before.version() == Operation.NO_VERSION ? Operation.NO_VERSION : before.version() + 1;
        return switch (operation.kind()) {
            case GET ->
                Objects.equals(operation.text(), before.text())
                        ? withVersion(before.text(), before.version(), operation)
                        : null;
            case INDEX, CREATE, REPLACE_IF_UNCHANGED -> withVersion(operation.text(), next, operation);
            case APPEND -> withVersion(before.text() + operation.text(), next, operation);
            case DELETE -> withVersion(null, next, operation);
        };
    }

    private static Document withVersion(String text, long right, Operation operation) {
        long answered = operation.version();
        if (right != Operation.NO_VERSION && answered != Operation.NO_VERSION && right != answered) {
            return null;
        }
        return text == null ? Document.NONE : new Document(text, Math.max(right, answered));
    }
}
