package dev.larch.cluster.reads;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ResponseTimesTest {
    private Duration now = Duration.ZERO;
    private final ResponseTimes times = new ResponseTimes(() -> now.toNanos());

    private void answer(String node, long millis) {
        Runnable end = times.begin(node);
        now = now.plusMillis(millis);
        end.run();
    }

    @Test
    void nodesOfAboutTheSameSpeedKeepTheirOrder() {
        answer("a", 20);
        answer("b", 10);

        assertThat(times.slowLast(List.of("a", "b"))).containsExactly("a", "b");
        assertThat(times.slowLast(List.of("b", "a"))).containsExactly("b", "a");
    }

    @Test
    void theSlowestComesLast() {
        answer("a", 400);
        answer("b", 100);
        answer("c", 2);

        assertThat(times.slowLast(List.of("a", "b", "c"))).containsExactly("c", "b", "a");
    }

    @Test
    void readsThatAreOwedCountAgainstANode() {
        answer("a", 10);
        answer("b", 10);
        for (int read = 0; read < 5; read++) {
            times.begin("a");
        }

        assertThat(times.slowLast(List.of("a", "b"))).containsExactly("b", "a");
        assertThat(times.ranks().getFirst()).isEqualTo(new NodeRank("a", 5, 10_000_000, 60_000_000));
    }

    @Test
    void aNodeThatWasSlowIsTriedAgain() {
        answer("a", 400);
        now = now.plusSeconds(7);
        answer("b", 1);

        assertThat(times.slowLast(List.of("a", "b"))).containsExactly("a", "b");
    }

    @Test
    void aNodeThatHasLeftIsForgotten() {
        answer("a", 1);
        answer("b", 1);

        times.keepOnly(Set.of("b"));

        assertThat(times.ranks()).extracting(NodeRank::nodeId).containsExactly("b");
    }
}
