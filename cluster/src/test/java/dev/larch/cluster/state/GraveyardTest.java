package dev.larch.cluster.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.log.Reach;
import org.junit.jupiter.api.Test;

class GraveyardTest {
    private static ClusterState bury(ClusterState state, int number) {
        return Graveyard.bury(state, new IndexKey("index", "uuid" + number));
    }

    @Test
    void keepsTheNewestTombstonesAndNoMore() {
        ClusterState state = ClusterState.EMPTY;
        for (int number = 0; number < 1_000; number++) {
            state = bury(state, number).withVersion(number + 1);
        }

        assertThat(Graveyard.uuids(state)).hasSizeBetween(500, 601).contains("uuid500", "uuid999");
    }

    @Test
    void keepsEveryTombstoneOfOneChange() {
        ClusterState state = ClusterState.EMPTY;
        for (int number = 0; number < 700; number++) {
            state = bury(state, number);
        }

        assertThat(Graveyard.added(ClusterState.EMPTY, state)).hasSize(700);
    }

    @Test
    void aRecordOfDataEndsWithItsGenerationAndWithItsIndex() {
        Reach reach = new Reach(2, 7, true);
        ClusterState state = HeldData.with(ClusterState.EMPTY, "uuid1", 0, reach);

        assertThat(HeldData.of(state, "uuid1", 0, 2)).isEqualTo(reach);
        assertThat(HeldData.of(state, "uuid1", 0, 3)).isEqualTo(Reach.nothing(3));
        assertThat(HeldData.of(bury(state, 1), "uuid1", 0, 2)).isEqualTo(Reach.nothing(2));
    }
}
