package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The checker of the fault test finds each kind of wrong history. */
class HistoryCheckTest {
    @Test
    void acceptsOverlapsAndAWriteThatTookEffectWithoutAnAnswer() {
        assertThat(HistoryCheck.violations(List.of(
                        write(0, 3, "a", 1, 0),
                        read(1, 2, null, 0),
                        new Operation(Operation.Kind.WRITE, Operation.Outcome.UNKNOWN, 4, 5, "b", 0, 1),
                        read(6, 7, "a", 1),
                        read(8, 9, "b", 2))))
                .isEmpty();
    }

    @Test
    void findsAStaleReadOrALostWrite() {
        assertViolation("misses version 2", write(0, 1, "a", 1, 0), write(2, 3, "b", 2, 0), read(4, 5, "a", 1));
        assertViolation("shares its version", write(0, 1, "a", 1, 0), write(2, 3, "b", 1, 0), read(4, 5, "b", 1));
    }

    @Test
    void findsAWriteThatAppliedTwice() {
        assertViolation("applied twice", write(0, 5, "a", 2, 0), read(1, 2, "a", 1), read(6, 7, "a", 2));
        assertViolation("more versions", write(0, 1, "a", 2, 0), read(2, 3, "a", 2));
    }

    @Test
    void findsAConditionThatWasMisjudged() {
        assertViolation(
                "ignored its condition",
                write(0, 1, "a", 1, 0),
                write(2, 3, "b", 2, 0),
                write(4, 5, "c", 3, 1),
                read(6, 7, "c", 3));
        Operation refused = new Operation(Operation.Kind.WRITE, Operation.Outcome.CONFLICT, 2, 3, "b", 0, 1);
        assertViolation("nothing had changed", write(0, 1, "a", 1, 0), refused, read(4, 5, "a", 1));
    }

    private static void assertViolation(String problem, Operation... history) {
        assertThat(HistoryCheck.violations(List.of(history))).anyMatch(violation -> violation.contains(problem));
    }

    private static Operation write(long start, long end, String token, long version, long expected) {
        return new Operation(Operation.Kind.WRITE, Operation.Outcome.DONE, start, end, token, version, expected);
    }

    private static Operation read(long start, long end, String token, long version) {
        return new Operation(Operation.Kind.READ, Operation.Outcome.DONE, start, end, token, version, 0);
    }
}
