package dev.larch.node.simulation.history;

import static dev.larch.node.simulation.history.Operation.NO_VERSION;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.node.simulation.history.Operation.Answer;
import dev.larch.node.simulation.history.Operation.Kind;
import java.util.List;
import org.junit.jupiter.api.Test;

class LinearizabilityTest {
    private static final Operation FIRST = write(Kind.INDEX, "a", Answer.ABSENT, 1, 0);

    private static Operation write(Kind kind, String text, Answer answer, long version, long sent) {
        return new Operation(kind, text, null, answer, version, sent, sent + 1);
    }

    private static Operation read(String text, long version, long sent) {
        return write(Kind.GET, text, text == null ? Answer.ABSENT : Answer.EXISTED, version, sent);
    }

    private static boolean holds(Operation... history) {
        return Linearizability.holds(List.of(history));
    }

    @Test
    void anAcknowledgedWriteMustBeSeen() {
        assertThat(holds(FIRST, read("a", 1, 10))).isTrue();
        assertThat(holds(FIRST, read(null, NO_VERSION, 10))).isFalse();
    }

    @Test
    void aReadBesideAWriteMaySeeEither() {
        Operation slow = new Operation(Kind.INDEX, "b", null, Answer.EXISTED, 2, 10, 50);

        assertThat(holds(FIRST, slow, read("a", 1, 20), read("b", 2, 30))).isTrue();
        assertThat(holds(FIRST, slow, read("b", 2, 20), read("a", 1, 30))).isFalse();
    }

    @Test
    void aWriteWithoutAnAnswerHappensOnceOrNotAtAllAndAtAnyTime() {
        Operation unknown = write(Kind.APPEND, "b", Answer.UNKNOWN, NO_VERSION, 10);

        assertThat(holds(FIRST, unknown, read("a", 1, 20))).isTrue();
        assertThat(holds(FIRST, unknown, read("a", 1, 20), read("ab", 2, 30))).isTrue();
        assertThat(holds(FIRST, unknown, read("abb", 3, 20))).isFalse();
        assertThat(holds(FIRST, read("ab", 2, 5), unknown)).isFalse();
    }

    @Test
    void aWriteThatWasAppliedTwiceShowsInTheVersion() {
        assertThat(holds(FIRST, write(Kind.INDEX, "b", Answer.EXISTED, 3, 10))).isFalse();
    }

    @Test
    void aRefusedWriteMustNotAppear() {
        Operation refused = write(Kind.INDEX, "b", Answer.REFUSED, NO_VERSION, 10);

        assertThat(holds(FIRST, refused, read("a", 1, 20))).isTrue();
        assertThat(holds(FIRST, refused, read("b", 2, 20))).isFalse();
    }

    @Test
    void aConflictNeedsAReason() {
        Operation conflict = new Operation(Kind.REPLACE_IF_UNCHANGED, "c", "a", Answer.CONFLICT, NO_VERSION, 20, 21);

        assertThat(holds(FIRST, conflict)).isFalse();
        assertThat(holds(FIRST, write(Kind.DELETE, null, Answer.EXISTED, 2, 10), conflict))
                .isTrue();
        assertThat(holds(write(Kind.CREATE, "a", Answer.CONFLICT, NO_VERSION, 0)))
                .isFalse();
    }
}
